#include "decision_log.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <fmt/format.h>

#include "engine/explanation.hpp"
#include "learner_status.hpp"

namespace indaba::services {
namespace {

constexpr std::size_t kPositionsShown = 3;

double percent_change(double from, double to) { return from > 0 ? 100 * (to / from - 1) : 0; }

std::string largest_positions(const model::Model& model, std::span<const double> weights) {
  std::vector<std::size_t> order(model.members().size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{},
                           [&](std::size_t place) { return std::abs(weights[place]); });
  std::vector<std::string> shown;
  for (const auto place : order) {
    if (shown.size() == kPositionsShown || weights[place] == 0) break;
    const double percent = 100 * weights[place];
    shown.push_back(fmt::format("{} {:+.{}f}%", model.symbols()[model.members()[place]], percent,
                                std::abs(percent) < 1 ? 1 : 0));
  }
  return shown.empty() ? "no positions" : fmt::to_string(fmt::join(shown, ", "));
}

}  // namespace

void DecisionLog::note(const engine::Engine& engine, const market::Event& event,
                       const engine::Outcome& outcome) {
  if (log_->wants(LogLevel::error)) note_troubles(engine, event, outcome);
  if (!log_->wants(LogLevel::info)) return;
  if (std::exchange(change_pending_, engine.has_pending_change()) && !change_pending_)
    entries_.push_back(
        {LogLevel::info, "settings_in_force", "the changed settings are in force from this open"});
  note_members(engine, outcome);
  if (outcome.decisions.empty()) return;

  const engine::Decision& first = outcome.decisions.front();
  if (!first.catching_up || log_->wants(LogLevel::debug)) {
    if (engine.bars_today() == 1 && first.step.kind == model::StepKind::bar && first.sequence > 1) {
      entries_.push_back({LogLevel::info, "overnight_reset",
                          "overnight reset: every expert's wealth is 1, and the intraday book is empty"});
    }
    for (const auto& decision : outcome.decisions)
      note_decision(engine, decision, &decision == &first ? outcome.fills.size() : 0);
  }
  if (std::holds_alternative<market::DayClose>(event) && !engine.warming_up()) note_day(engine);
}

void DecisionLog::note(const store::Command& command) {
  switch (command.kind) {
    case store::Command::Kind::halt:
      entries_.push_back(
          {LogLevel::warning, "halted", "the operator halted trading; the account keeps what it holds"});
      break;
    case store::Command::Kind::halt_and_flatten:
      entries_.push_back(
          {LogLevel::warning, "halted", "the operator halted trading; the account is closing its positions"});
      break;
    case store::Command::Kind::resume:
      entries_.push_back({LogLevel::info, "resumed", "the operator resumed trading"});
      break;
    case store::Command::Kind::transfer:
      entries_.push_back({LogLevel::info,
                          "transfer",
                          fmt::format("the operator {} {}", command.amount > 0 ? "deposited" : "withdrew",
                                      market::money(std::abs(command.amount), unit_)),
                          {{"amount", command.amount}}});
      break;
    case store::Command::Kind::change:
      for (const auto& line : command.differences)
        entries_.push_back({LogLevel::warning, "settings_changed", "the operator's change: " + line});
      break;
  }
}

void DecisionLog::flush() {
  for (auto& entry : entries_) log_->write(entry.level, entry.event, entry.message, std::move(entry.fields));
  entries_.clear();
}

void DecisionLog::note_troubles(const engine::Engine& engine, const market::Event& event,
                                const engine::Outcome& outcome) {
  const engine::Account& account = engine.account();
  for (const auto& notice : account.notices()) {
    entries_.push_back({LogLevel::warning,
                        "risk_limit",
                        describe(notice, engine.symbols()),
                        {{"limit", std::string{name_of(notice.kind)}}}});
  }
  if (std::holds_alternative<market::DayOpen>(event)) {
    for (const auto& fill : outcome.fills) {
      const std::string& symbol = engine.symbols()[fill.stock];
      entries_.push_back({LogLevel::warning,
                          "settled",
                          fmt::format("{} is delisted, and the account's {} shares are settled for {}",
                                      symbol, -fill.quantity,
                                      market::money(static_cast<double>(-fill.quantity) * fill.price, unit_)),
                          {{"symbol", symbol}}});
    }
  }
  if (std::holds_alternative<market::DayClose>(event)) {
    for (auto& line : engine.warming_up() ? std::vector<std::string>{} : engine.model().idle_rules()) {
      if (idle_rules_.insert(line).second) entries_.push_back({LogLevel::warning, "idle_rule", line});
    }
    const auto before = std::exchange(stuck_, {});
    for (const auto& stuck : account.stuck_positions()) {
      stuck_.insert(stuck.stock);
      if (before.contains(stuck.stock)) continue;
      entries_.push_back({LogLevel::warning,
                          "stuck",
                          describe(stuck, engine.symbols()),
                          {{"symbol", engine.symbols()[stuck.stock]}}});
    }
  }
  if (!std::exchange(flatten_stalled_, account.flatten_has_stalled()) && flatten_stalled_)
    entries_.push_back({LogLevel::error, "flatten_stalled", describe_stalled_flatten(engine)});
  if (!std::exchange(ruined_, engine.standing().ruined_on.has_value()) && ruined_)
    entries_.push_back({LogLevel::error, "ruined", describe_ruin(engine.standing(), unit_)});
}

void DecisionLog::note_members(const engine::Engine& engine, const engine::Outcome& outcome) {
  const model::Model& model = engine.model();
  if (!outcome.decisions.empty() && outcome.decisions.front().sequence == 1) {
    entries_.push_back({LogLevel::info, "universe",
                        fmt::format("trading {} stocks with {} experts: {}", model.members().size(),
                                    model.experts().size(), fmt::join(model.member_symbols(), " "))});
    for (const auto& note : model.notes()) entries_.push_back({LogLevel::warning, "note", note});
    return;
  }
  for (const auto& change : outcome.member_changes) {
    const std::string& symbol = engine.symbols()[change.stock];
    entries_.push_back({engine.warming_up() ? LogLevel::debug : LogLevel::info,
                        change.joins ? "member_joined" : "member_left",
                        fmt::format("{} {} the universe ({})", symbol, change.joins ? "joins" : "leaves",
                                    reason_for(change)),
                        {{"symbol", symbol}, {"reason", std::string{reason_for(change)}}}});
  }
}

void DecisionLog::note_decision(const engine::Engine& engine, const engine::Decision& decision,
                                std::size_t fills) {
  const model::Step& step = decision.step;
  const std::string time = market::format_time(step.time, step.utc_offset);
  const bool is_bar = step.kind == model::StepKind::bar;
  const bool is_daily = step.kind == model::StepKind::daily;
  std::string what = largest_positions(engine.model(), step.weights);
  if (const auto forecast = engine::describe_forecast(engine.model(), book_of(step.kind)); !forecast.empty())
    what += "; " + forecast;
  if (!is_bar) what = is_daily ? "overnight " + what : "intraday book closed";
  entries_.push_back({decision.catching_up ? LogLevel::debug : LogLevel::info,
                      is_bar     ? "decision"
                      : is_daily ? "daily_decision"
                                 : "flatten",
                      fmt::format("{} gross {:+6.1f} bp, cost {:4.1f} bp; {}", time.substr(11, 5),
                                  1e4 * step.gross, 1e4 * step.cost.total(), what),
                      {{"bar", time},
                       {"decision", static_cast<double>(decision.sequence)},
                       {"gross", step.gross},
                       {"cost", step.cost.total()},
                       {"wealth_net", step.wealth_net},
                       {"equity", decision.account.equity},
                       {"fills", static_cast<double>(fills)}}});
}

void DecisionLog::note_day(const engine::Engine& engine) {
  const auto& from = engine.standing_at_open();
  const auto& to = engine.standing();
  const std::string date = market::format_date(engine.date());
  const double gross = percent_change(from.wealth, to.wealth);
  const double net = percent_change(from.wealth_net, to.wealth_net);
  const double account = percent_change(from.account_wealth(), to.account_wealth());
  const std::string rules = engine::describe_leading_rules(engine.model());
  entries_.push_back(
      {LogLevel::info,
       "day_profit",
       fmt::format("{}: model {:+.2f}% before costs and {:+.2f}% after, account {:+.2f}%; leading rules {}",
                   date, gross, net, account, rules),
       {{"date", date},
        {"gross_percent", gross},
        {"net_percent", net},
        {"account_percent", account},
        {"leading_rules", rules}}});
  note_gap(to.gap.since(from.gap));

  for (const auto book : {model::Book::intraday, model::Book::daily}) {
    const std::string trust = engine::describe_trust(engine.model(), book);
    if (trust.empty() || (book == model::Book::intraday && engine.bars_today() == 0)) continue;
    const std::string name = book == model::Book::daily ? "daily" : "intraday";
    entries_.push_back(
        {LogLevel::info, "trust", fmt::format("the {} book {}", name, trust), {{"book", name}}});
  }
}

/// Why the account's day differs from the model's before costs.
void DecisionLog::note_gap(const engine::Gap& gap) {
  const auto percent = [](double fraction) { return 100 * fraction + 0.0; };
  const double carry = gap.borrowing + gap.interest;
  entries_.push_back(
      {LogLevel::info,
       "account_day",
       fmt::format("account less model: spread {:+.2f}%, commission {:+.2f}%, impact {:+.2f}%, tax {:+.2f}%, "
                   "carry {:+.2f}%, later fills and limits {:+.2f}%",
                   percent(gap.spread), percent(gap.commission), percent(gap.impact), percent(gap.tax),
                   percent(carry), percent(gap.execution())),
       {{"spread_percent", percent(gap.spread)},
        {"commission_percent", percent(gap.commission)},
        {"impact_percent", percent(gap.impact)},
        {"tax_percent", percent(gap.tax)},
        {"carry_percent", percent(carry)},
        {"execution_percent", percent(gap.execution())}}});
}

}  // namespace indaba::services
