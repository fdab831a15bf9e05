#include "analysis/verdict.hpp"

#include <array>

#include <fmt/core.h>

#include "base/wording.hpp"
#include "stats/normal.hpp"

namespace indaba::analysis {
namespace {

double return_of(const Analysis& analysis, std::string_view track) {
  return analysis.track(track)->performance.total_return;
}

Outcome outcome_of(const Analysis& analysis) {
  if (analysis.costs.cost.total() == 0 && analysis.costs.gross == 0) return Outcome::no_trades;
  if (return_of(analysis, "net") <= 0) return Outcome::loses;
  const auto& test = analysis.test(Series::all_steps, Costs::after);
  if (!test.result) return Outcome::not_testable;
  if (!test.result->rejects()) return Outcome::could_be_luck;
  // Steps of very different sizes break the test's model, so an intraday run's daily totals must agree.
  const bool days_agree =
      !analysis.intraday || is_convincing(analysis.test(Series::daily_totals, Costs::after));
  return is_convincing(test) && days_agree ? Outcome::statistical_arbitrage : Outcome::weak_evidence;
}

std::string_view headline_of_loss(const Analysis& analysis) {
  if (!analysis.gains_before_costs()) return "The strategy loses money, even before costs.";
  const auto& test = analysis.test(Series::all_steps, Costs::before);
  return test.result && stats::normal_cdf(-test.result->fit.t.mu) <= test.options.level
             ? "The strategy gains before costs, but loses money after them."
             : "The strategy loses money after costs, and has no clear gain before them.";
}

std::string_view headline_of(Outcome outcome, const Analysis& analysis) {
  switch (outcome) {
    case Outcome::no_trades:
      return "The strategy never traded, so there is nothing to test.";
    case Outcome::loses:
      return headline_of_loss(analysis);
    case Outcome::not_testable:
      return "The strategy gains after costs, but whether by more than luck is not testable.";
    case Outcome::could_be_luck:
      return "The strategy gains after costs, but the test cannot tell that from luck.";
    case Outcome::weak_evidence:
      return "The strategy gains after costs and passes the paper's test, but not the stricter checks.";
    case Outcome::statistical_arbitrage:
      break;
  }
  return "The strategy gains after costs, and passes the test for statistical arbitrage.";
}

std::string on_returns(const Analysis& analysis) {
  const auto account = analysis.account_traded()
                           ? base::signed_percent(return_of(analysis, "account")) + " in the paper account"
                           : "the paper account never traded";
  return fmt::format("{} before costs, {} after; {}", base::signed_percent(return_of(analysis, "gross")),
                     base::signed_percent(return_of(analysis, "net")), account);
}

std::string on_costs(const Analysis& analysis) {
  const auto& costs = analysis.costs;
  if (!costs.paid_per_unit) return "not testable: " + costs.paid_per_unit.reason();
  const auto paid = base::basis_points(*costs.paid_per_unit) + " for each unit traded";
  if (!analysis.gains_before_costs()) return paid + "; it would not gain even at no cost";
  return fmt::format("{}; the profit vanishes at {}", paid, base::basis_points(*costs.break_even_per_unit));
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

}  // namespace

std::string_view name_of(Outcome outcome) {
  constexpr std::array kNames{"no_trades",     "loses",         "not_testable",
                              "could_be_luck", "weak_evidence", "statistical_arbitrage"};
  return kNames.at(static_cast<std::size_t>(outcome));
}

Verdict verdict_of(const Analysis& analysis) {
  const auto outcome = outcome_of(analysis);
  Verdict verdict{outcome, std::string{headline_of(outcome, analysis)}};
  verdict.findings = {
      {"Return", on_returns(analysis)},
      {"Benchmarks", on_benchmarks(analysis)},
      {"Costs", on_costs(analysis)},
      {"Before costs", describe(analysis.test(Series::all_steps, Costs::before))},
      {"After costs", describe(analysis.test(Series::all_steps, Costs::after))},
  };
  if (analysis.intraday && (outcome == Outcome::weak_evidence || outcome == Outcome::statistical_arbitrage)) {
    verdict.findings.push_back({"Day by day", describe(analysis.test(Series::daily_totals, Costs::after))});
  }
  verdict.findings.push_back({"Overfitting", on_overfitting(analysis.windows)});
  return verdict;
}

std::string describe_run(const Analysis& analysis) {
  const auto& dates = analysis.daily.dates;
  return fmt::format("{} to {}: {}, {}, {}{}", market::format_date(dates.front()),
                     market::format_date(dates.back()), base::counted(dates.size(), "trading day"),
                     base::counted(analysis.steps, "step"), base::counted(analysis.universe.size(), "stock"),
                     analysis.population ? ", " + base::counted(analysis.population->size, "expert") : "");
}

}  // namespace indaba::analysis
