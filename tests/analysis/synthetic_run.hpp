#pragma once

#include "analysis/analysis.hpp"
#include "support/market.hpp"

namespace indaba::test {

/// Six experts, so that tests are quick.
inline config::Config small_config(const std::vector<std::string>& more = {}) {
  return config::overridden(
      config::load({}, {"experts.rules=[\"proc\", \"zbcrp\"]", "experts.short=[2, 3, 5]"}), more);
}

inline analysis::Run synthetic_run(const MarketShape& shape) {
  analysis::Run run{.name = "synthetic", .config = small_config(), .events = synthetic_events(shape)};
  run.universe = std::get<market::StreamStart>(run.events.front()).symbols;
  run.steps = analysis::backtest(run.config, run.events);
  return run;
}

inline analysis::Analysis analyzed(const analysis::Run& run, analysis::Options options = {}) {
  options.min_t.simulations = 99;
  return analysis::analyze(run, options, [](std::string_view, double) {});
}

}  // namespace indaba::test
