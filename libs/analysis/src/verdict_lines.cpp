#include "verdict_lines.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "analysis/warned_days.hpp"
#include "base/wording.hpp"

namespace indaba::analysis {
namespace {

using base::basis_points;
using base::signed_percent;

constexpr std::size_t kMostStuckNamed = 3;

double return_of(const Analysis& analysis, std::string_view track) {
  return analysis.track(track)->performance.total_return;
}

std::string against_cash(const AccountRecord& account) {
  return account.cash_return == 0 ? "" : ", against " + signed_percent(account.cash_return) + " for cash";
}

std::string on_returns(const Analysis& analysis) {
  const auto& record = analysis.account;
  const auto account =
      record.traded() ? signed_percent(record.total_return()) + " in the paper account" + against_cash(record)
                      : "the paper account never traded";
  const auto model = fmt::format("{} before costs, {} after", signed_percent(return_of(analysis, "gross")),
                                 signed_percent(return_of(analysis, "net")));
  if (!analysis.cost_aware) return model + "; " + account;
  return analysis.costs.cost.total() == 0 && analysis.costs.gross == 0
             ? account
             : account + "; the model, which trades with no delay, " + model;
}

std::string on_model_costs(const Analysis& analysis) {
  const auto& costs = analysis.costs;
  if (!costs.paid_per_unit) return "not testable: " + costs.paid_per_unit.reason();
  const auto paid = basis_points(*costs.paid_per_unit) + " for each unit traded";
  if (!analysis.gains_before_costs()) return paid + "; it would not gain even at no cost";
  return fmt::format("{}; the model breaks even at {}", paid, basis_points(*costs.break_even_per_unit));
}

std::string on_assumed_cost(const AssumedCost& cost) {
  return fmt::format("the policy assumed {} for each unit traded{}", basis_points(cost.assumed),
                     cost.paid ? ", and the account paid " + basis_points(*cost.paid) : "");
}

std::string on_benchmarks(const Analysis& analysis) {
  if (!analysis.benchmarks) return "not testable: " + analysis.benchmarks.reason();
  auto text = "holding all the stocks " + base::signed_percent(return_of(analysis, "equal_weight"));
  if (analysis.benchmarks->bcrp) {
    text += "; the best fixed mix, in hindsight, " + base::signed_percent(return_of(analysis, "bcrp"));
  }
  return text;
}

std::string on_overfitting(const WindowTrials& windows) {
  if (!windows.before_costs || !windows.after_costs) {
    return describe(windows.before_costs ? windows.after_costs : windows.before_costs);
  }
  return fmt::format("PBO {} before costs and {} after, over {} of {}",
                     base::percent(windows.before_costs->pbo), base::percent(windows.after_costs->pbo),
                     base::counted(windows.windows, "window"), base::counted(windows.window_days, "day"));
}

std::string on_model_test(const Analysis& analysis, Series series, Costs costs) {
  const auto& test = analysis.test(series, costs);
  const bool unearned = test.result && test.result->rejects() && !analysis.account.beat_cash();
  return (unearned ? "in the model alone, and not in the account, " : "") + describe(test);
}

std::string on_luck(const EdgeTest& edge) {
  if (!edge.result) return "not testable: " + edge.result.reason();
  const auto& account = edge.result->trials.front();
  return fmt::format("the account's mean return over cash is {} a day (t {:.2f}, p {})",
                     basis_points(account.mean), *account.t, base::probability(edge.result->p_value));
}

/// An edge that has faded still passes a test of the whole run.
std::string on_halves(const Analysis& analysis) {
  const std::span excess{analysis.account.excess};
  const auto half = excess.size() / 2;
  const auto total = [](std::span<const double> returns) {
    return signed_percent(stats::wealth_of(returns).back() - 1);
  };
  return fmt::format("{} over cash until {}, and {} since", total(excess.first(half)),
                     market::format_date(std::span(analysis.daily.dates).last(excess.size())[half - 1]),
                     total(excess.subspan(half)));
}

std::string on_rules(const stats::Testable<RulesAlone>& alone) {
  if (!alone) return "not testable: " + alone.reason();
  if (!alone->edges.result) return "not testable: " + alone->edges.result.reason();
  auto text = "counting each as it is and reversed, " + describe(alone->edges, "rule", "cash after costs");
  auto named = alone->edges.found();
  if (named.empty()) named = {alone->edges.result->best};
  std::erase_if(named, [&alone](std::size_t rule) { return !alone->rules[rule].follows_the_market(); });
  if (named.size() > 1)
    return fmt::format("{}; {} of those are in effect long or short the market", text, named.size());
  return named.empty() ? text : text + "; " + describe_market_bet(alone->rules[named.front()]);
}

std::string on_other_policy(const stats::Testable<AccountRecord>& account) {
  if (!account) return "not testable: " + account.reason();
  constexpr auto kUnder = "with policy.kind = cost_aware the account would have ";
  if (const auto& day = account->standing.ruined_on)
    return fmt::format("{}been ruined on {}", kUnder, market::format_date(*day));
  if (!account->traded())
    return fmt::format("{}stayed in cash, for {}", kUnder, signed_percent(account->total_return()));
  return fmt::format("{}returned {}{}", kUnder, signed_percent(account->total_return()),
                     against_cash(*account));
}

void add_tests(std::vector<VerdictLine>& findings, const Analysis& analysis, Outcome outcome) {
  if (!analysis.cost_aware) {
    findings.push_back({"Before costs", on_model_test(analysis, Series::all_steps, Costs::before)});
    findings.push_back({"After costs", on_model_test(analysis, Series::all_steps, Costs::after)});
    if (analysis.intraday &&
        (outcome == Outcome::weak_evidence || outcome == Outcome::statistical_arbitrage)) {
      findings.push_back({"Day by day", on_model_test(analysis, Series::daily_totals, Costs::after)});
    }
  } else if (analysis.account.traded()) {
    if (analysis.account_edge.result) findings.push_back({"Two halves", on_halves(analysis)});
    findings.push_back({"Luck", on_luck(analysis.account_edge)});
    findings.push_back({"After costs", describe(analysis.test(Series::account, Costs::after))});
  } else if (analysis.policy) {
    for (const auto& line : analysis.policy->explanation) findings.push_back({"Policy", line});
  }
}

}  // namespace

std::vector<VerdictLine> findings_of(const Analysis& analysis, Outcome outcome) {
  std::vector<VerdictLine> findings{
      {"Return", on_returns(analysis)},
      {"Benchmarks", on_benchmarks(analysis)},
      {"Costs", analysis.assumed_cost ? on_assumed_cost(*analysis.assumed_cost) : on_model_costs(analysis)}};
  if (const auto doubt = doubt_from_warnings(analysis)) findings.push_back({"Data", *doubt});
  for (const auto& doubt : undated_doubts(analysis.data))
    findings.push_back({"Data", "on any day: " + doubt});
  add_tests(findings, analysis, outcome);
  findings.push_back({"Overfitting", on_overfitting(analysis.windows)});
  findings.push_back({"Rules alone", on_rules(analysis.rules_alone)});
  if (!analysis.cost_aware) findings.push_back({"Cost-aware", on_other_policy(analysis.cost_aware_account)});
  if (analysis.account.standing.ruined_on)
    findings.push_back({"Ruin", engine::describe_ruin(analysis.account.standing, analysis.unit)});
  const auto& stuck = analysis.stuck;
  for (const auto& line : std::span(stuck).first(std::min(kMostStuckNamed, stuck.size())))
    findings.push_back({"Stuck", line});
  if (stuck.size() > kMostStuckNamed)
    findings.push_back(
        {"Stuck", fmt::format("and {} more, which the report lists", stuck.size() - kMostStuckNamed)});
  return findings;
}

}  // namespace indaba::analysis
