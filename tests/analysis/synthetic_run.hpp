#pragma once

#include <set>

#include "analysis/analysis.hpp"
#include "analysis/verdict_line.hpp"
#include "engine/engine.hpp"
#include "support/market.hpp"

namespace indaba::test {

/// Six experts, so that tests are quick.
inline config::Config small_config(const std::vector<std::string>& more = {}) {
  return config::overridden(
      config::load({}, {"experts.rules=[\"proc\", \"zbcrp\"]", "experts.short=[2, 3, 5]"}), more);
}

/// Makes the steps and the universe those of the run's events, configuration and commands.
inline void book(analysis::Run& run) {
  const store::RunSettings settings{run.config, run.commands};
  engine::Engine engine(settings.engine_settings(), settings.engine_commands());
  std::set<market::StockId> ever_members;
  run.steps.clear();
  while (engine.wanted() <= run.events.size()) {
    const auto outcome = engine.apply(run.events[engine.wanted() - 1]);
    for (const auto& change : outcome.member_changes) ever_members.insert(change.stock);
    for (const auto& decision : outcome.decisions) run.steps.push_back({decision.step, decision.account});
  }
  run.universe.clear();
  for (const auto stock : ever_members) run.universe.push_back(engine.symbols()[stock]);
  std::ranges::sort(run.universe);
}

inline analysis::Run synthetic_run(const MarketShape& shape, const std::vector<std::string>& settings = {}) {
  analysis::Run run{.name = "synthetic", .config = small_config(settings), .events = synthetic_events(shape)};
  book(run);
  return run;
}

// In a run on daily data, by the day from 0.
inline market::DayOpen& open_of(analysis::Run& run, std::size_t day) {
  return std::get<market::DayOpen>(run.events.at(1 + 2 * day));
}
inline market::DayClose& close_of(analysis::Run& run, std::size_t day) {
  return std::get<market::DayClose>(run.events.at(2 + 2 * day));
}

inline analysis::Analysis analyzed(const analysis::Run& run, analysis::Options options = {}) {
  options.min_t.simulations = 99;
  options.spa.draws = 199;
  return analysis::analyze(run, options, [](std::string_view, double) {});
}

inline std::string text_on(const std::vector<analysis::VerdictLine>& findings, std::string_view topic) {
  const auto found = std::ranges::find(findings, topic, &analysis::VerdictLine::topic);
  return found == findings.end() ? "(no such finding)" : found->text;
}

}  // namespace indaba::test
