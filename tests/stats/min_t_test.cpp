#include "stats/min_t.hpp"

#include <numbers>

#include <gmock/gmock.h>

#include "series.hpp"
#include "support/expect.hpp"

namespace indaba::stats {
namespace {

using testing::HasSubstr;

/// 5% and three standard errors of a share among so many series.
double most_rejections(int series) { return 0.05 + 3 * std::sqrt(0.05 * 0.95 / series); }

TEST(MinT, CriticalValueForThePapersLengthIsNearItsLimit) {
  base::Random random(1);
  const auto test = test_min_t(test::simulated_profits({}, 400, random), kCm, {});
  EXPECT_NEAR(test->critical_value, 0.76, 0.06);
  EXPECT_EQ(test->simulations, 5000);
}

class EachTest : public testing::TestWithParam<ProfitModel> {
 protected:
  const double phi = GetParam().correlated ? 0.3 : 0;
  base::Random random{11};
};
INSTANTIATE_TEST_SUITE_P(MinT, EachTest, testing::ValuesIn(kProfitModels),
                         [](const auto& test) { return std::string(test.param.name); });

TEST_P(EachTest, DetectsAPlantedArbitrage) {
  const auto increments = test::simulated_profits({0.01, 1e-4, -0.3, 0, phi}, 400, random);
  const auto test = test_min_t(increments, GetParam(), {.simulations = 499});
  EXPECT_TRUE(test->rejects());
  EXPECT_DOUBLE_EQ(test->p_value, 1.0 / 500);
}

TEST_P(EachTest, IsNotFooledByProfitWhoseRiskGrows) {
  const auto increments = test::simulated_profits({0.05, 1e-4, 0.3, 0, phi}, 400, random);
  EXPECT_GT(test_min_t(increments, GetParam(), {.simulations = 199})->p_value, 0.5);
}

TEST_P(EachTest, RejectsATrueNullNoMoreOftenThanItsLevel) {
  // The whole procedure, with its own simulations for each series; with 19 a p-value of 5% is exact.
  constexpr int kSeries = 600;
  const ProfitParameters null{.mu = GetParam().free_mean ? 2.0 : 0, .phi = phi};
  int rejections = 0;
  for (int series = 0; series < kSeries; ++series) {
    const auto test = test_min_t(test::simulated_profits(null, 100, random), GetParam(),
                                 {0.1, 19, static_cast<std::uint64_t>(series)});
    rejections += test && test->p_value <= 0.05 ? 1 : 0;
  }
  EXPECT_LE(rejections, kSeries * most_rejections(kSeries));
  EXPECT_GE(rejections, kSeries / 100);
}

TEST_P(EachTest, DoesNotDependOnTheOrderOfItsTasks) {
  const auto increments = test::simulated_profits({.mu = 1, .phi = phi}, 60, random);
  const ForEach backwards = [](std::size_t count, const Task& task) {
    while (count > 0) task(--count);
  };
  const auto critical = [&](std::uint64_t seed, const ForEach& for_each) {
    return test_min_t(increments, GetParam(), {0.05, 301, seed}, for_each)->critical_value;
  };
  EXPECT_EQ(critical(1, in_turn), critical(1, backwards));
  EXPECT_NE(critical(1, in_turn), critical(2, in_turn));
}

TEST(MinT, HoldsItsSizeAlongTheBoundaryWithAFreeMean) {
  constexpr int kSeries = 1000;
  constexpr std::size_t kPeriods = 60;
  base::Random random(5);
  const double critical =
      test_min_t(test::simulated_profits({.mu = 2}, kPeriods, random), kUm, {})->critical_value;
  const std::vector<ProfitParameters> boundary{
      {.mu = 0},
      {.mu = 0, .lambda = -1},
      {.mu = 2},
      {.mu = 10},
      {.mu = 10, .theta = -0.25},
      {.mu = 10, .lambda = 0.5, .theta = 0.5},
      {.mu = 10, .lambda = -0.25, .theta = -0.75},
      {.mu = 3, .lambda = -1, .theta = -1},
      {.mu = 10, .lambda = -1.5, .theta = -1},
  };
  for (const auto& point : boundary) {
    int rejections = 0;
    for (int series = 0; series < kSeries; ++series) {
      const auto fit = fit_profit(test::simulated_profits(point, kPeriods, random), kUm);
      rejections += fit && fit->t.min_t > critical ? 1 : 0;
    }
    EXPECT_LE(rejections, kSeries * most_rejections(kSeries))
        << "mu " << point.mu << ", lambda " << point.lambda << ", theta " << point.theta;
  }
}

TEST(MinT, OnlyTheWorstCasePValueHoldsWhereRiskFallsAndThereIsNoProfit) {
  constexpr int kSeries = 600;
  base::Random random(9);
  int usual = 0, worst_case = 0;
  for (int series = 0; series < kSeries; ++series) {
    const auto test = test_min_t(test::simulated_profits({.lambda = -0.4}, 200, random), kCm,
                                 {0.1, 19, static_cast<std::uint64_t>(series)});
    usual += test->p_value <= 0.05 ? 1 : 0;
    worst_case += test->worst_case_p_value <= 0.05 ? 1 : 0;
  }
  EXPECT_GT(usual, kSeries * 0.15);
  EXPECT_LE(worst_case, kSeries * most_rejections(kSeries));
}

TEST(MinT, PoolsALongSeriesWithoutMovingItsCriticalValues) {
  // Fat tails, which raise the resampled critical values far above those for normal shocks.
  std::vector<double> increments;
  double last = 0;
  for (int i = 1; i <= 2500; ++i) {
    const double shock = std::tan(2.9 * (std::fmod(i * i * std::numbers::phi, 1) - 0.5));
    increments.push_back(0.3 + shock + 0.3 * std::exchange(last, shock));
  }
  // From 100,000 simulations of every period, by version 0.1.0.
  for (const auto& [model, whole] : {std::pair{kCm, 0.752}, {kUm, 1.832}, {kCmc, 0.894}, {kUmc, 2.438}}) {
    EXPECT_NEAR(test_min_t(increments, model, {.simulations = 30'000})->critical_value / whole, 1, 0.04)
        << model.name;
  }
}

TEST(MinT, SharesANullOnlyBetweenSeriesOfOneLengthWithNormalShocks) {
  base::Random random(3);
  MinTTester tester({.simulations = 200});
  for (const std::size_t periods : {50, 50, 51, 2300, 2301, 4000}) {
    const auto increments = test::simulated_profits({.mu = 1}, periods, random);
    for (const auto& model : kProfitModels) {
      EXPECT_EQ(tester.test(increments, model)->critical_value,
                test_min_t(increments, model, tester.options())->critical_value);
    }
  }
}

TEST(MinT, NeedsTwentyPeriodsFromTheFirstTrade) {
  std::vector<double> increments(100);
  increments[90] = 1;
  EXPECT_THAT(test_min_t(from_first_trade(increments), kCm, {}).reason(),
              HasSubstr("20 periods from the first trade, not 10"));
}

TEST(MinT, RefusesWhatWouldTakeHoursOrMeanNothing) {
  const auto refusal = [](std::size_t periods, MinTOptions options) {
    return test::input_error_of([&] { check_min_t_request(periods, options); });
  };
  EXPECT_THAT(refusal(400, {.simulations = 2'000'000}), HasSubstr("the limit is 1000000"));
  EXPECT_THAT(refusal(10'000'000, {}), HasSubstr("the limit on their product"));
  EXPECT_THAT(refusal(400, {0.001, 100}), HasSubstr("at least 1000 simulations"));
  EXPECT_THAT(refusal(400, {.level = 5}), HasSubstr("at most 0.5"));
}

}  // namespace
}  // namespace indaba::stats
