#include <gmock/gmock.h>

#include "analysis/json.hpp"
#include "analysis/verdict.hpp"
#include "support/expect.hpp"
#include "synthetic_run.hpp"

namespace indaba::analysis {
namespace {

using test::analyzed;
using test::synthetic_run;
using testing::Contains;
using testing::HasSubstr;

TEST(Analysis, IsTheSameOnAnyNumberOfThreads) {
  const auto run = synthetic_run({.days = 2});
  const auto alone = analyzed(run, {.periods = 40, .window_days = 1, .jobs = 1});
  EXPECT_EQ(to_json(alone), to_json(analyzed(run, {.periods = 40, .window_days = 1, .jobs = 3})));
  EXPECT_EQ(alone.tests.size(), 24);
  EXPECT_TRUE(alone.windows.after_costs);
}

TEST(Analysis, TakesALiveRunThatEndsInMidDayBehindItsJournal) {
  auto run = synthetic_run({.days = 2});
  run.events.resize(run.events.size() - 10);
  run.steps.resize(90 + 30);
  const auto result = analyzed(run, {.periods = 20});
  EXPECT_THAT(result.notes, Contains(HasSubstr("last day is unfinished")));
  EXPECT_EQ(result.track("net")->wealth.back(), run.steps.back().step.wealth_net);
  EXPECT_EQ(result.population->wealth.columns(), 2);
  EXPECT_THAT(result.windows.before_costs.reason(), HasSubstr("two windows need 6 whole days, not 1"));
}

TEST(Analysis, HasNoBenchmarksOnTheFirstDay) {
  auto run = synthetic_run({.days = 2});
  run.steps.resize(30);
  const auto result = analyzed(run);
  EXPECT_THAT(verdict_of(result).findings.at(1).text, HasSubstr("not testable: they buy at the first close"));
  EXPECT_EQ(result.track("equal_weight"), nullptr);
}

TEST(Analysis, JudgesTheAccountFromTheEndOfALiveRunsWarmUp) {
  auto run = synthetic_run({.days = 20, .intraday = false});
  for (std::size_t day = 0; day < 12; ++day)
    std::get<market::DayOpen>(run.events[1 + 2 * day]).warm_up = true;
  run.steps = backtest(run.config, run.events);
  const auto result = analyzed(run);
  const auto& account = *result.track("account");
  EXPECT_THAT(result.notes, Contains(HasSubstr("12 steps of history")));
  EXPECT_NE(account.wealth.back(), 1);
  EXPECT_NEAR(*account.performance.annual_return,
              std::pow(account.wealth.back(), result.days_per_year / 8) - 1, 1e-9);
}

TEST(Analysis, RefusesStepsThatAreNotThoseOfTheEvents) {
  auto run = synthetic_run({.days = 10, .intraday = false});
  run.steps.erase(run.steps.begin() + 4);
  EXPECT_THAT(test::input_error_of([&] { analyzed(run); }), HasSubstr("line 6 of pnl.csv"));
}

TEST(Analysis, BenchmarksSeeThroughASplit) {
  const test::MarketShape shape{.days = 10, .intraday = false};
  auto split = synthetic_run(shape);
  int day = 0;
  for (auto& event : split.events) {
    if (auto* open = std::get_if<market::DayOpen>(&event); open != nullptr && ++day == 5) {
      open->adjustments = {{.stock = 2, .split = 2, .price_factor = 0.5}};
    }
    if (auto* close = std::get_if<market::DayClose>(&event); close != nullptr && day >= 5) {
      close->stock_bars[2].bar = market::Bar::flat(close->stock_bars[2].bar.close / 2, 1000);
    }
  }
  EXPECT_EQ(analyzed(split).benchmarks->equal_weight.wealth,
            analyzed(synthetic_run(shape)).benchmarks->equal_weight.wealth);
}

TEST(Analysis, AWindowIsABacktestOfItsDaysAlone) {
  const auto run = synthetic_run({.days = 50, .intraday = false});
  std::vector<std::vector<double>> windows(4);
  for (std::ptrdiff_t window = 0; window < 4; ++window) {
    std::vector events{run.events.front()};
    events.insert(events.end(), run.events.begin() + 1 + 24 * window, run.events.begin() + 25 + 24 * window);
    for (const auto& booked : backtest(run.config, events)) windows[window].push_back(booked.step.net);
  }
  EXPECT_EQ(to_json(analyzed(run, {.window_days = 12}).windows.after_costs),
            to_json(stats::overfitting(stats::Matrix::of_columns(windows))));
}

TEST(Analysis, StopsWhenItsProgressThrows) {
  const auto run = synthetic_run({.days = 30, .intraday = false});
  for (const int jobs : {1, 3}) {
    int calls = 0;
    const auto interrupt = [&calls](std::string_view, double) {
      if (++calls == 5) throw InputError("interrupted");
    };
    EXPECT_EQ(test::input_error_of([&] { analyze(run, {.jobs = jobs}, interrupt); }), "interrupted");
    EXPECT_EQ(calls, 5);
  }
}

/// Eager enough to trade on noise.
const std::vector<std::string> kEagerPolicy{"policy.cost_bp=1", "policy.prior=10"};

TEST(Analysis, GivesAPaperRunTheAccountOfTheCostAwareBacktest) {
  const auto paper = synthetic_run({.days = 60, .intraday = false}, kEagerPolicy);
  const auto other = backtest(config::overridden(paper.config, {"policy.kind=cost_aware"}), paper.events);
  ASSERT_GT(other.back().account.turnover, 0);
  const auto result = analyzed(paper);
  EXPECT_EQ(result.track("cost_aware_account")->wealth.back(),
            other.back().account.equity / paper.config.account.capital);
  EXPECT_THAT(test::text_on(verdict_of(result).findings, "Cost-aware"), HasSubstr("would have returned"));
}

TEST(Analysis, FollowsTheCostAwarePolicyAndSetsItsCostBesideTheAccounts) {
  auto run = synthetic_run({.days = 60, .intraday = false}, kEagerPolicy);
  run.config = config::overridden(
      run.config, {"policy.kind=cost_aware", "account.impact=0", "account.transfer_tax_percent=0"});
  test::book(run);
  const auto result = analyzed(run);
  EXPECT_EQ(result.track("cost_aware_account"), nullptr);

  model::Model model(config::engine_settings(run.config).model_with_costs());
  for (const auto& event : run.events) model.apply(event);
  double leverage = 0;
  for (const double weight : model.weights(model::Book::daily)) leverage += std::abs(weight);
  ASSERT_GT(leverage, 0);
  EXPECT_EQ(result.policy->daily_leverage.back(), leverage);
  EXPECT_EQ(result.policy->daily_leverage.at(15), 0) << "no stock is ready before its 20th return";
  EXPECT_EQ(result.policy->rules.at(1).name, "zbcrp");
  EXPECT_EQ(result.policy->rules.at(1).daily_theta.back(), model.outlook(model::Book::daily)->theta[1]);

  // Half of the spread of 10 bp, and 3 bp of commission.
  EXPECT_NEAR(*result.assumed_cost->paid, 8e-4, 1e-6);
  EXPECT_THAT(result.notes,
              Contains(HasSubstr("assumed 1.00 bp for each unit traded, but the account paid 8.00 bp")));
}

}  // namespace
}  // namespace indaba::analysis
