#include "rerun.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <utility>

#include <fmt/core.h>

#include "base/error.hpp"
#include "engine/engine.hpp"
#include "member_prices.hpp"
#include "solo_books.hpp"

namespace indaba::analysis {
namespace {

/// Gives the engine the events that it wants until it takes a new one, which it returns with the outcome.
/// There is none if they run out, or are in no stream's order.
std::pair<const market::Event*, engine::Outcome> advance(engine::Engine& engine,
                                                         std::span<const market::Event> events,
                                                         Workers& workers) {
  const auto position = engine.position();
  while (engine.wanted() <= events.size() && engine.accepts(events[engine.wanted() - 1])) {
    workers.check();
    const auto& event = events[engine.wanted() - 1];
    const auto outcome = engine.apply(event);
    if (engine.position() > position) return {&event, outcome};
  }
  return {};
}

engine::Engine engine_for(const Run& run) {
  const store::RunSettings settings{run.config, run.commands};
  return engine::Engine(settings.engine_settings(), settings.engine_commands());
}

class Rerunner {
 public:
  Rerunner(const Run& run, const DailyWealth& daily, std::size_t window_days)
      : run_(run),
        daily_(daily),
        window_days_(window_days),
        engine_(engine_for(run)),
        census_(daily.dates.size()),
        rules_(daily.dates.size()),
        policy_(daily.dates.size()) {}

  Rerun finish(Workers& workers) && {
    // A live journal may be ahead of the learner.
    while (next_step_ < run_.steps.size()) {
      const auto [event, outcome] = advance(engine_, run_.events, workers);
      if (event == nullptr) mismatch();
      take(*event, outcome);
    }
    if (day_ != daily_.dates.size()) mismatch();
    result_.population = std::move(census_).finish();
    result_.returns = prices_.returns(universe_stocks(), daily_.cash);
    result_.spells = spells_of(member_changes_, engine_.symbols());
    result_.rules = rules_.records();
    result_.idle_rules = engine_.model().idle_rules();
    result_.assumed_cost = policy_.cost();
    result_.policy = std::move(policy_).finish(engine_);
    for (const auto& stuck : engine_.account().stuck_positions())
      result_.stuck.push_back(describe(stuck, engine_.symbols()));
    return std::move(result_);
  }

 private:
  void take(const market::Event& event, const engine::Outcome& outcome) {
    if (day_ == daily_.dates.size()) mismatch();
    member_changes_.insert(member_changes_.end(), outcome.member_changes.begin(),
                           outcome.member_changes.end());
    if (const auto* open = std::get_if<market::DayOpen>(&event)) open_day(*open);
    rules_.take(event);
    if (outcome.decisions.empty()) return;
    // Until the first step, the members are only those that are expected.
    if (next_step_ == 0) window_.members = engine_.model().members();
    for (const auto& decision : outcome.decisions) take(decision.step);
    const auto book = book_of(outcome.decisions.back().step.kind);
    rules_.aim(book, engine_.model().members(), engine_.model().rules(), engine_.opinions(book));
    policy_.take_steps(engine_);

    if (const auto* close = std::get_if<market::DayClose>(&event)) {
      close_day(close->stock_bars);
      window_.end_event = engine_.position();
      if (++result_.whole_days % window_days_ == 0) result_.windows.push_back(window_);
    } else if (next_step_ == run_.steps.size()) {
      close_day(std::get<market::Slice>(event).stock_bars);
    }
  }

  void open_day(const market::DayOpen& open) {
    prices_.open_day(open);
    rules_.begin_day(day_, day_ == 0 ? 0 : daily_.cash[day_] / daily_.cash[day_ - 1] - 1,
                     engine_.settings().account.linear_cost_bp() / 1e4);
    if (day_ % window_days_ != 0) return;
    window_ = {engine_.position() - 1, 0, engine_.settings(), engine_.model().members()};
  }

  void take(const model::Step& step) {
    if (next_step_ == run_.steps.size()) mismatch();
    const auto& booked = run_.steps[next_step_].step;
    if (booked.time != step.time || booked.kind != step.kind || booked.utc_offset != step.utc_offset)
      mismatch();
    ++next_step_;
    if (std::abs(booked.gross - step.gross) > 1e-9) ++result_.steps_that_differ;

    auto& held = books_.at(static_cast<std::size_t>(book_of(step.kind)));
    const auto& members = engine_.model().members();
    held.resize(engine_.symbols().size());
    for (std::size_t stock = 0, member = 0; stock < held.size(); ++stock) {
      const bool is_member = member < members.size() && members[member] == stock;
      const double weight = is_member ? step.weights[member++] : 0;
      result_.traded += std::abs(weight - std::exchange(held[stock], weight));
    }
  }

  void close_day(const std::vector<market::StockBar>& stock_bars) {
    const auto& model = engine_.model();
    census_.close_day(model.experts(), model.expert_wealth(), engine_.has_intraday_data());
    prices_.close_day(stock_bars, model.members());
    policy_.close_day(engine_);
    ++day_;
  }

  /// In the order of the run's universe.
  std::vector<market::StockId> universe_stocks() const {
    std::set<std::pair<std::string, market::StockId>> ever_members;
    for (const auto& change : member_changes_)
      ever_members.emplace(engine_.symbols()[change.stock], change.stock);
    std::vector<market::StockId> stocks;
    std::vector<std::string> symbols;
    for (const auto& [symbol, stock] : ever_members) {
      symbols.push_back(symbol);
      stocks.push_back(stock);
    }
    if (symbols == run_.universe) return stocks;
    throw InputError(fmt::format(
        "{}: journal.sqlite does not lead to the universe of run.json; the files are not of one run",
        run_.name));
  }

  [[noreturn]] void mismatch() const {
    throw InputError(
        fmt::format("{}: journal.sqlite and run.json do not lead to line {} of pnl.csv; the files "
                    "are not of one run",
                    run_.name, next_step_ + 2));
  }

  const Run& run_;
  const DailyWealth& daily_;
  std::size_t window_days_;
  engine::Engine engine_;
  std::size_t next_step_ = 0;
  std::size_t day_ = 0;

  Census census_;
  MemberPrices prices_;
  SoloBooks rules_;
  PolicyRecorder policy_;
  std::vector<model::MemberChange> member_changes_;
  std::array<std::vector<double>, 2> books_;  // Their weights, by StockId.
  Window window_;
  Rerun result_;
};

}  // namespace

Rerun rerun(const Run& run, const DailyWealth& daily, std::size_t window_days, Workers& workers) {
  return Rerunner(run, daily, window_days).finish(workers);
}

std::vector<BookedStep> rerun_cost_aware(const Run& run, Workers& workers) {
  Run other{.config = run.config};
  other.config.model.policy.kind = model::PolicyKind::cost_aware;
  for (const auto& command : run.commands) {
    if (command.configuration)
      other.commands.emplace_back(command).configuration->model.policy.kind = model::PolicyKind::cost_aware;
  }
  auto engine = engine_for(other);
  std::vector<BookedStep> steps;
  while (steps.size() < run.steps.size()) {
    const auto [event, outcome] = advance(engine, run.events, workers);
    if (event == nullptr) break;
    for (const auto& decision : outcome.decisions)
      steps.emplace_back(BookedStep{decision.step, decision.account}).step.weights = {};
  }
  return steps;
}

}  // namespace indaba::analysis
