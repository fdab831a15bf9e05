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
      close->quotes[2].bar = market::Bar::flat(close->quotes[2].bar.close / 2, 1000);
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

class Judging : public testing::Test {
 protected:
  /// Replaces the profits with mu + 0.001 i^lambda z, where z is 1 and -1 in turn.
  Verdict with_profits(double mu, double lambda, double cost = 0) {
    double period = 0, sign = 1;
    for (auto& [step, account] : run.steps) {
      step.gross = mu + 0.001 * std::pow(++period, lambda) * (sign = -sign);
      step.net = step.gross - cost;
    }
    return verdict_of(analyzed(run, options));
  }

  analysis::Run run = synthetic_run({.days = 64, .intraday = false});
  Options options;
};

TEST_F(Judging, NamesALossAndItsCause) {
  EXPECT_EQ(with_profits(0.001, -0.5, 0.002).headline,
            "The strategy gains before costs, but loses money after them.");
  EXPECT_THAT(with_profits(0.00002, 0, 0.002).headline, HasSubstr("has no clear gain before them"));
  EXPECT_EQ(with_profits(-0.001, -0.5).headline, "The strategy loses money, even before costs.");
}

TEST_F(Judging, FindsNoProfitToVanishIfCompoundingLosesIt) {
  for (auto& [step, account] : run.steps) step.gross = step.net = 0;
  run.steps[20].step.gross = run.steps[20].step.net = 0.105;
  run.steps[21].step.gross = run.steps[21].step.net = -0.1;
  const auto verdict = verdict_of(analyzed(run));
  EXPECT_THAT(verdict.headline, HasSubstr("even before costs"));
  EXPECT_THAT(verdict.findings.at(2).text, HasSubstr("would not gain even at no cost"));
}

TEST_F(Judging, SaysThatAnAccountNeverTraded) {
  EXPECT_THAT(verdict_of(analyzed(run)).findings.at(0).text, HasSubstr("% in the paper account"));
  for (auto& [step, account] : run.steps) account = {.equity = run.config.account.capital};
  EXPECT_THAT(verdict_of(analyzed(run)).findings.at(0).text, HasSubstr("the paper account never traded"));
}

TEST_F(Judging, WeighsTheEvidenceForAGain) {
  EXPECT_EQ(with_profits(0.001, -0.5).outcome, Outcome::statistical_arbitrage);
  EXPECT_EQ(with_profits(0.001, 0.3).outcome, Outcome::could_be_luck);
  // t(-lambda) is near 1.2: above the paper's critical value, and below 1.645.
  EXPECT_EQ(with_profits(0.001, -0.12).outcome, Outcome::weak_evidence);
  options.periods = 10;
  EXPECT_EQ(with_profits(0.001, -0.5).outcome, Outcome::not_testable);
}

TEST_F(Judging, IgnoresTheLookAheadCurve) {
  const auto before = verdict_of(analyzed(run));
  for (auto& [step, account] : run.steps) step.look_ahead = 0.1;
  const auto after = verdict_of(analyzed(run));
  EXPECT_EQ(after.headline, before.headline);
  for (std::size_t i = 0; i < before.findings.size(); ++i)
    EXPECT_EQ(after.findings.at(i).text, before.findings[i].text);
}

TEST_F(Judging, SaysWhenTheProfitsAreNotTheLearners) {
  EXPECT_THAT(analyzed(run).notes, testing::IsEmpty());
  run.steps[20].step.gross += 0.01;
  EXPECT_THAT(analyzed(run).notes, Contains(HasSubstr("other profits than pnl.csv in 1 step")));
}

}  // namespace
}  // namespace indaba::analysis
