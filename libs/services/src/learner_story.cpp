#include "learner_story.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>

#include <fmt/format.h>

namespace indaba::services {
namespace {

constexpr std::size_t kPositionsShown = 3;
constexpr std::size_t kRulesShown = 3;

double percent_change(double from, double to) { return from > 0 ? 100 * (to / from - 1) : 0; }

std::string largest_positions(const std::vector<std::string>& symbols, std::span<const double> weights) {
  std::vector<std::size_t> order(symbols.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater{},
                           [&](std::size_t stock) { return std::abs(weights[stock]); });
  std::vector<std::string> shown;
  for (const auto stock : order) {
    if (shown.size() == kPositionsShown || weights[stock] == 0) break;
    shown.push_back(fmt::format("{} {:+.0f}%", symbols[stock], 100 * weights[stock]));
  }
  return shown.empty() ? "no positions" : fmt::to_string(fmt::join(shown, ", "));
}

std::string leading_rules(const model::Model& learner) {
  struct Total {
    double wealth = 0;
    double experts = 0;
  };
  std::map<model::Rule, Total> totals;
  const auto wealth = learner.expert_wealth();
  for (std::size_t i = 0; i < wealth.size(); ++i) {
    Total& total = totals[learner.experts()[i].rule];
    total = {total.wealth + wealth[i], total.experts + 1};
  }
  std::multimap<double, model::Rule, std::greater<>> ranked;
  for (const auto& [rule, total] : totals) ranked.emplace(total.wealth / total.experts, rule);
  std::vector<std::string> shown;
  for (const auto& [mean, rule] : ranked) {
    if (shown.size() < kRulesShown)
      shown.push_back(fmt::format("{} {:+.2f}%", info(rule).name, percent_change(1, mean)));
  }
  return fmt::to_string(fmt::join(shown, ", "));
}

Remark decision_remark(const Desk& desk, const store::Decision& decision, std::size_t fills) {
  const model::Step& step = decision.step;
  const std::string time = market::format_time(step.time, step.utc_offset);
  const std::string positions = largest_positions(desk.learner().universe(), step.weights);
  const bool is_bar = step.kind == model::StepKind::bar;
  const bool is_daily = step.kind == model::StepKind::daily;
  const std::string what = is_bar ? positions : is_daily ? "overnight " + positions : "intraday book closed";
  return {decision.catching_up ? LogLevel::debug : LogLevel::info,
          is_bar     ? "decision"
          : is_daily ? "daily_decision"
                     : "flatten",
          fmt::format("{} gross {:+6.1f} bp, cost {:4.1f} bp; {}", time.substr(11, 5), 1e4 * step.gross,
                      1e4 * step.cost.total(), what),
          {{"bar", time},
           {"decision", static_cast<double>(decision.sequence)},
           {"gross", step.gross},
           {"cost", step.cost.total()},
           {"wealth_net", step.wealth_net},
           {"equity", decision.account.equity},
           {"fills", static_cast<double>(fills)}}};
}

Remark day_remark(const Desk& desk) {
  const auto& from = desk.standing_at_open();
  const auto& to = desk.standing();
  const std::string date = market::format_date(desk.session().date);
  const double gross = percent_change(from.wealth, to.wealth);
  const double net = percent_change(from.wealth_net, to.wealth_net);
  const double account = percent_change(from.account.equity, to.account.equity);
  const std::string rules = leading_rules(desk.learner());
  return {
      LogLevel::info,
      "day_profit",
      fmt::format("{}: model {:+.2f}% before costs and {:+.2f}% after, account {:+.2f}%; leading rules {}",
                  date, gross, net, account, rules),
      {{"date", date},
       {"gross_percent", gross},
       {"net_percent", net},
       {"account_percent", account},
       {"leading_rules", rules}}};
}

/// Why the account's day differs from the model's before costs.
Remark account_remark(const Desk& desk) {
  const auto& from = desk.standing_at_open();
  const auto& to = desk.standing();
  const auto percent = [&](double amount) {
    return from.account.equity > 0 ? 100 * amount / from.account.equity + 0.0 : 0;
  };
  const auto paid = [&](double engine::Statement::* part) {
    return percent(from.account.*part - to.account.*part);
  };
  const double spread = paid(&engine::Statement::spread);
  const double commission = paid(&engine::Statement::commission);
  const double impact = paid(&engine::Statement::impact);
  const double tax = paid(&engine::Statement::tax);
  const double carry = paid(&engine::Statement::borrowing) - paid(&engine::Statement::interest);
  const double execution = percent(to.account.equity - from.account.equity) -
                           percent_change(from.wealth, to.wealth) -
                           (spread + commission + impact + tax + carry);
  return {
      LogLevel::info,
      "account_day",
      fmt::format("account less model: spread {:+.2f}%, commission {:+.2f}%, impact {:+.2f}%, tax {:+.2f}%, "
                  "carry {:+.2f}%, later fills and limits {:+.2f}%",
                  spread, commission, impact, tax, carry, execution),
      {{"spread_percent", spread},
       {"commission_percent", commission},
       {"impact_percent", impact},
       {"tax_percent", tax},
       {"carry_percent", carry},
       {"execution_percent", execution}}};
}

}  // namespace

void tell_story(const Desk& desk, const market::Event& event, const Desk::Outcome& outcome, const Log& log,
                std::vector<Remark>& remarks) {
  for (const auto& notice : desk.account().notices()) {
    if (!log.wants(LogLevel::warning)) break;
    remarks.push_back({LogLevel::warning,
                       "risk_limit",
                       describe(notice, desk.symbols()),
                       {{"limit", std::string{name_of(notice.kind)}}}});
  }
  if (!log.wants(LogLevel::info) || outcome.decisions.empty()) return;

  const store::Decision& first = outcome.decisions.front();
  if (first.sequence == 1) {
    const auto& universe = desk.learner().universe();
    remarks.push_back({LogLevel::info, "universe",
                       fmt::format("trading {} stocks with {} experts: {}", universe.size(),
                                   desk.learner().experts().size(), fmt::join(universe, " "))});
  }
  if (!first.catching_up || log.wants(LogLevel::debug)) {
    if (desk.bars_today() == 1 && first.step.kind == model::StepKind::bar && first.sequence > 1) {
      remarks.push_back({LogLevel::info, "overnight_reset",
                         "overnight reset: every expert's wealth is 1, and the intraday book is empty"});
    }
    for (const auto& decision : outcome.decisions) {
      remarks.push_back(decision_remark(desk, decision, &decision == &first ? outcome.fills.size() : 0));
    }
  }
  if (std::holds_alternative<market::DayClose>(event) && !desk.warming_up()) {
    remarks.push_back(day_remark(desk));
    remarks.push_back(account_remark(desk));
  }
}

}  // namespace indaba::services
