#include "analysis/verdict.hpp"

#include <array>

#include <fmt/core.h>

#include "base/wording.hpp"
#include "stats/normal.hpp"
#include "verdict_lines.hpp"

namespace indaba::analysis {
namespace {

bool model_traded(const Analysis& analysis) {
  return analysis.costs.cost.total() != 0 || analysis.costs.gross != 0;
}

Verdict on_account(const Analysis& analysis) {
  const auto& account = analysis.account;
  if (!account.traded()) {
    return {Outcome::no_trades, model_traded(analysis)
                                    ? "The paper account never traded, so it stayed in cash."
                                    : "No forecast beat the cost of trading, so the account stayed in cash."};
  }
  if (!account.beat_cash()) {
    return {Outcome::loses,
            account.total_return() > 0 ? "The account earns less than cash." : "The account loses money."};
  }
  const auto& edge = analysis.account_edge;
  if (!edge.result)
    return {Outcome::not_testable, "The account beats cash, but whether by more than luck is not testable."};
  if (edge.found().empty())
    return {Outcome::could_be_luck, "The account beats cash, but the test cannot tell that from luck."};
  if (!is_convincing(analysis.test(Series::account, Costs::after))) {
    return {Outcome::weak_evidence,
            "The account beats cash by more than luck, though it is no statistical arbitrage."};
  }
  return {Outcome::statistical_arbitrage,
          "The account beats cash, and passes the test for statistical arbitrage."};
}

std::string headline_of_loss(const Analysis& analysis) {
  if (!analysis.gains_before_costs()) return "The strategy loses money, even before costs.";
  const auto& test = analysis.test(Series::all_steps, Costs::before);
  return test.result && stats::normal_cdf(-test.result->fit.t.mu) <= test.options.level
             ? "The strategy loses money, because trading costs more than its forecasts are worth."
             : "The strategy loses money after costs, and has no clear gain before them.";
}

Verdict on_model(const Analysis& analysis) {
  if (!model_traded(analysis))
    return {Outcome::no_trades, "The strategy never traded, so there is nothing to test."};
  if (analysis.track("net")->performance.total_return <= 0)
    return {Outcome::loses, headline_of_loss(analysis)};
  const auto& account = analysis.account;
  if (!account.traded())
    return {Outcome::no_trades, "The paper account never traded, so nothing was earned."};
  if (!account.beat_cash()) {
    return {Outcome::loses, fmt::format("The strategy {} in the paper account, whatever the model shows.",
                                        account.total_return() > 0 ? "earns less than cash" : "loses money")};
  }
  const auto& test = analysis.test(Series::all_steps, Costs::after);
  if (!test.result)
    return {Outcome::not_testable,
            "The strategy gains after costs, but whether by more than luck is not testable."};
  if (!test.result->rejects())
    return {Outcome::could_be_luck,
            "The strategy gains after costs, but the test cannot tell that from luck."};
  // Steps of very different sizes break the test's model, so an intraday run's daily totals must agree.
  const bool days_agree =
      !analysis.intraday || is_convincing(analysis.test(Series::daily_totals, Costs::after));
  if (!is_convincing(test) || !days_agree) {
    return {Outcome::weak_evidence,
            "The strategy gains after costs and passes the paper's test, but not the stricter checks."};
  }
  return {Outcome::statistical_arbitrage,
          "The strategy gains after costs, and passes the test for statistical arbitrage."};
}

}  // namespace

std::string_view name_of(Outcome outcome) {
  constexpr std::array kNames{"no_trades",     "loses",         "not_testable",
                              "could_be_luck", "weak_evidence", "statistical_arbitrage"};
  return kNames.at(static_cast<std::size_t>(outcome));
}

Verdict verdict_of(const Analysis& analysis) {
  auto verdict = analysis.cost_aware ? on_account(analysis) : on_model(analysis);
  if (const auto& day = analysis.daily.ruined_on) {
    verdict = {Outcome::loses, fmt::format("The paper account was ruined on {}.", market::format_date(*day))};
  }
  verdict.findings = findings_of(analysis, verdict.outcome);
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
