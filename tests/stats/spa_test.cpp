#include "stats/spa.hpp"

#include <gmock/gmock.h>

#include "series.hpp"
#include "stats/descriptive.hpp"
#include "stats/normal.hpp"
#include "support/expect.hpp"

namespace indaba::stats {
namespace {

using testing::HasSubstr;

void shift(Matrix& trials, std::size_t trial, double by) {
  for (std::size_t row = 0; row < trials.rows(); ++row) trials(row, trial) += by;
}

/// Independent normal trials whose means are exactly so many times 1 / sqrt(periods).
Matrix trials_with_t(std::size_t periods, const std::vector<double>& t) {
  auto trials = test::normal_matrix(periods, t.size(), 3);
  const auto summaries = summarise_trials(trials);
  for (std::size_t trial = 0; trial < t.size(); ++trial) {
    shift(trials, trial, t[trial] / std::sqrt(periods) - (*summaries)[trial].mean());
  }
  return trials;
}

struct Noise {
  const char* name;
  double correlation = 0;
  bool fat_tails = false;
  double autocorrelation = 0;

  /// With fat tails, Student's t with 4 degrees of freedom, whose chi-square is -2 ln(u u').
  double shock(base::Random& random) const {
    const double normal = random.normal();
    if (!fat_tails) return normal;
    const double first = random.uniform();
    return normal / std::sqrt(-std::log(first * random.uniform()) / 2);
  }

  Matrix draw(std::size_t periods, std::size_t trials, base::Random& random) const {
    Matrix drawn(periods, trials);
    for (std::size_t row = 0; row < periods; ++row) {
      const double common = std::sqrt(correlation) * shock(random);
      for (std::size_t trial = 0; trial < trials; ++trial) {
        drawn(row, trial) = common + std::sqrt(1 - correlation) * shock(random) +
                            (row == 0 ? 0 : autocorrelation * drawn(row - 1, trial));
      }
    }
    return drawn;
  }
};

class WithoutAnEdge : public testing::TestWithParam<Noise> {};
INSTANTIATE_TEST_SUITE_P(Spa, WithoutAnEdge,
                         testing::Values(Noise{"correlated", 0.6}, Noise{"fat_tailed", 0, true},
                                         Noise{"autocorrelated", 0, false, 0.2},
                                         Noise{"all_three", 0.6, true, 0.3}),
                         [](const auto& test) { return test.param.name; });

TEST_P(WithoutAnEdge, RejectsAtMostATenthOfTheTimeAtTheFivePercentLevel) {
  constexpr int kStudies = 400;
  base::Random random(1);
  int rejections = 0;
  for (std::uint64_t study = 0; study < kStudies; ++study) {
    const auto test = test_spa(GetParam().draw(1000, 16, random), {.draws = 399, .seed = study});
    rejections += test->p_value <= 0.05 ? 1 : 0;
  }
  RecordProperty("rejections", rejections);
  EXPECT_LE(rejections, kStudies / 10);
  EXPECT_GE(rejections, kStudies / 50);
}

TEST(Spa, FindsOneEdgeAmongManyBadTrialsThatTheRealityCheckMisses) {
  std::vector<double> t(300, -5);
  t[123] = 2.7;
  const auto test = test_spa(trials_with_t(1000, t), {});
  EXPECT_EQ(test->best, 123);
  EXPECT_LT(test->p_value, 0.02);
  EXPECT_GT(test->reality_check_p_value, 0.3);
  const auto found = [](const SpaTrial& trial) { return *trial.adjusted_p_value <= 0.5; };
  EXPECT_EQ(std::ranges::count_if(test->trials, found), 1);
}

TEST(Spa, StepsDownAsSidakDoesForIndependentTrials) {
  // The largest of n independent normal draws is under t with probability Phi(t)^n.
  const auto test = test_spa(trials_with_t(2000, {1, 2.4, -8, 0, 1.8}), {.mean_block = 1, .draws = 10'000});
  for (const auto& [trial, left] : {std::pair{1, 4}, {4, 3}, {0, 2}, {3, 1}}) {
    const auto& result = test->trials[trial];
    EXPECT_NEAR(*result.adjusted_p_value, 1 - std::pow(normal_cdf(*result.t), left), 0.015) << trial;
  }
  EXPECT_EQ(test->p_value, *test->trials[1].adjusted_p_value);
  EXPECT_NEAR(test->reality_check_p_value, 1 - std::pow(normal_cdf(*test->trials[1].t), 5), 0.006);
  EXPECT_EQ(*test->trials[2].adjusted_p_value, 1);
}

TEST(Spa, RecentresATrialOnlyDownToTheBoundOfTheIteratedLogarithm) {
  // sqrt(2 ln ln 2000) is 2.01.
  const auto gap = [](double t) {
    const auto test = test_spa(trials_with_t(2000, {1, t}), {.mean_block = 1});
    return test->reality_check_p_value - test->p_value;
  };
  EXPECT_EQ(gap(-1.85), 0);
  EXPECT_GT(gap(-2.2), 0.1);
}

TEST(Spa, GivesTrialsThatAllLoseNoHope) { EXPECT_EQ(test_spa(trials_with_t(500, {-9, -7}), {})->p_value, 1); }

TEST(Spa, HasTheStandardErrorOfPolitisAndRomanosFormula) {
  constexpr std::size_t kPeriods = 200;
  base::Random random(2);
  const auto series = Noise{.autocorrelation = 0.7}.draw(kPeriods, 1, random);
  const double mean = Summary(series.values()).mean();
  // Two resampled periods `lag` apart are in one block with chance (1 - 1/block)^lag, and else independent.
  double variance = 0;
  for (std::size_t lag = 0; lag < kPeriods; ++lag) {
    double covariance = 0;
    for (std::size_t row = 0; row < kPeriods; ++row) {
      covariance += (series(row, 0) - mean) * (series((row + lag) % kPeriods, 0) - mean) / kPeriods;
    }
    const double pairs = lag == 0 ? kPeriods : 2.0 * static_cast<double>(kPeriods - lag);
    variance += pairs * std::pow(1 - 1.0 / 6, lag) * covariance / (kPeriods * kPeriods);
  }
  const auto test = test_spa(series, {.draws = 100'000});
  EXPECT_EQ(test->options.mean_block, 6);
  EXPECT_NEAR(mean / *test->trials[0].t / std::sqrt(variance), 1, 0.007);
}

TEST(Spa, DrawsTheSameRowsForAllTrialsSoThatCopiesCostNothing) {
  const auto one = trials_with_t(343, {1.5});
  const std::vector<double> column(one.values().begin(), one.values().end());
  const ForEach backwards = [](std::size_t count, const Task& task) {
    while (count > 0) task(--count);
  };
  const auto alone = test_spa(one, {});
  EXPECT_EQ(alone->options.mean_block, 7);
  EXPECT_EQ(test_spa(Matrix::of_columns(std::vector(40, column)), {}, backwards)->p_value, alone->p_value);
  EXPECT_NE(*test_spa(one, {.seed = 2})->trials[0].t, *alone->trials[0].t);
}

TEST(Spa, LeavesOutConstantTrials) {
  auto trials = trials_with_t(100, {0, 1});
  for (std::size_t row = 0; row < trials.rows(); ++row) trials(row, 0) = 0.1;
  const auto test = test_spa(trials, {});
  EXPECT_EQ(test->best, 1);
  EXPECT_EQ(test->trials[0].mean, 0.1);
  EXPECT_EQ(test->trials[0].adjusted_p_value.reason(), "the trial is constant");
}

TEST(Spa, SaysWhatIsNotTestable) {
  auto trials = test::normal_matrix(30, 2, 1);
  EXPECT_THAT(test_spa(test::normal_matrix(19, 2, 1), {}).reason(), HasSubstr("needs 20 periods, not 19"));
  EXPECT_THAT(test_spa(trials, {.mean_block = 8}).reason(), HasSubstr("32 periods for a mean block of 8"));
  EXPECT_EQ(test_spa(Matrix(30, 2), {}).reason(), "every trial is constant");
  trials(4, 1) = NAN;
  EXPECT_THAT(test_spa(trials, {}).reason(), HasSubstr("period 5 of trial 2"));
}

TEST(Spa, RefusesWhatWouldTakeHoursOrMeanNothing) {
  const auto refusal = [](std::size_t periods, std::size_t trials, SpaOptions options) {
    return test::input_error_of([&] { check_spa_request(periods, trials, options); });
  };
  EXPECT_THAT(refusal(100, 2, {.draws = 10}), HasSubstr("from 100 to 1000000 draws"));
  EXPECT_THAT(refusal(100, 2, {.mean_block = -1}), HasSubstr("at least 1 period"));
  EXPECT_THAT(refusal(100, 1000, {.draws = 1'000'000}), HasSubstr("the limit on their product"));
  EXPECT_THAT(refusal(1'000'000, 2, {1, 1'000'000}), HasSubstr("would take hours"));
}

}  // namespace
}  // namespace indaba::stats
