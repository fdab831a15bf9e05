#include "stats/profit_model.hpp"

#include <gmock/gmock.h>
#include <Eigen/LU>

#include "series.hpp"
#include "stats/loss_curve.hpp"
#include "support/property.hpp"

namespace indaba::stats {
namespace {

using testing::HasSubstr;

/// From an independent implementation.
struct Reference {
  double mu, sigma2, lambda, t_mu, t_lambda, min_t, loss_at_25, loss_at_400;
};

void expect_reference(const std::filesystem::path& file, const Reference& expected) {
  SCOPED_TRACE(file);
  const auto increments = test::numbers_in(test::read_csv(file), "pnl");
  const auto fit = fit_profit(increments, kCm);
  ASSERT_TRUE(fit) << fit.reason();
  EXPECT_NEAR(fit->parameters.mu / expected.mu, 1, 1e-5);
  EXPECT_NEAR(fit->parameters.sigma2 / expected.sigma2, 1, 1e-5);
  EXPECT_NEAR(fit->parameters.lambda, expected.lambda, 1e-6);
  EXPECT_NEAR(fit->t.mu, expected.t_mu, 1e-4);
  EXPECT_NEAR(fit->t.lambda, expected.t_lambda, 1e-4);
  EXPECT_NEAR(fit->t.min_t, expected.min_t, 1e-4);
  const auto curve = loss_curves(increments, std::array{kCm}).at(0);
  ASSERT_EQ(curve.periods.at(25 - kLeastFitPeriods), 25);
  EXPECT_NEAR(curve.probabilities.at(25 - kLeastFitPeriods) / expected.loss_at_25, 1, 1e-4);
  EXPECT_NEAR(curve.probabilities.back() / expected.loss_at_400, 1, 1e-4);
}

TEST(ProfitModel, MatchesTheReference) {
  const auto data = test::source_file("tests/stats/data");
  expect_reference(data / "arbitrage.csv", {2.25863549e-3, 2.30097261e-4, -0.20265117, 8.465244, 5.676238,
                                            5.676238, 0.26175232, 2.9369892e-15});
  expect_reference(data / "noise.csv", {-2.92581717e-4, 5.77607398e-5, 0.05754545, -0.579124, -1.486556,
                                        -1.486556, 0.53564191, 0.71759269});
  expect_reference(data / "rising_risk.csv", {2.39770058e-3, 5.76893408e-6, 0.26835036, 5.680059, -7.583393,
                                              -7.583393, 7.5960610e-3, 3.6475941e-7});
}

TEST(ProfitModel, MatchesTheReferenceOnRealProfits) {
  const auto file = test::outside_file("conformance/statistics/jse_daily.csv");
  if (!file) GTEST_SKIP() << "the real market data is absent";
  expect_reference(*file, {4.03737431e-4, 1.00574136e-4, -0.16928366, 1.915527, 3.977345, 1.915527,
                           0.40247893, 0.034677918});
}

class EachModel : public testing::TestWithParam<ProfitModel> {
 protected:
  const ProfitParameters truth{0.02, 1e-4, -0.2, GetParam().free_mean ? -0.3 : 0,
                               GetParam().correlated ? 0.4 : 0};
  base::Random random{7};
};
INSTANTIATE_TEST_SUITE_P(ProfitModel, EachModel, testing::ValuesIn(kProfitModels),
                         [](const auto& test) { return std::string(test.param.name); });

TEST_P(EachModel, RecoversKnownParameters) {
  const auto fit = fit_profit(test::simulated_profits(truth, 20'000, random), GetParam());
  ASSERT_TRUE(fit) << fit.reason();
  // Each bound is three to four standard errors.
  EXPECT_NEAR(fit->parameters.mu / truth.mu, 1, GetParam().free_mean ? 0.2 : 0.005);
  EXPECT_NEAR(std::log(fit->parameters.sigma2 / truth.sigma2), 0, 0.3);
  EXPECT_NEAR(fit->parameters.lambda, truth.lambda, 0.02);
  EXPECT_NEAR(fit->parameters.theta, truth.theta, 0.03);
  EXPECT_NEAR(fit->parameters.phi, truth.phi, 0.025);
}

/// The textbook form, in (mu, ln sigma2, lambda, theta, phi).
double log_likelihood(const std::vector<double>& increments, const Eigen::VectorXd& at) {
  double total = 0, shock = 0, period = 0;
  for (const double x : increments) {
    const double deviation = std::exp(at[1] / 2) * std::pow(++period, at[2]);
    shock = (x - at[0] * std::pow(period, at[3])) / deviation - at[4] * shock;
    total -= std::log(deviation) + shock * shock / 2;
  }
  return total;
}

TEST_P(EachModel, AgreesWithNumericalDerivativesOfTheLikelihood) {
  const auto increments = test::simulated_profits(truth, 300, random);
  const auto fit = fit_profit(increments, GetParam());
  const auto [mu, sigma2, lambda, theta, phi] = fit->parameters;
  const Eigen::VectorXd peak{{mu, std::log(sigma2), lambda, theta, phi}};
  const Eigen::VectorXd steps{{2e-6, 1e-4, 1e-4, 1e-4, 1e-4}};
  std::vector<int> free{0, 1, 2};
  if (GetParam().free_mean) free.push_back(3);
  if (GetParam().correlated) free.push_back(4);

  const auto height = [&](int i, double along_i, int j, double along_j) {
    Eigen::VectorXd at = peak;
    at[i] += along_i * steps[i];
    at[j] += along_j * steps[j];
    return log_likelihood(increments, at);
  };
  Eigen::MatrixXd information = Eigen::MatrixXd::Identity(5, 5);
  for (const int i : free) {
    EXPECT_LT(std::max(height(i, 1, i, 0), height(i, -1, i, 0)), height(i, 0, i, 0));
    for (const int j : free) {
      information(i, j) =
          (height(i, 1, j, -1) + height(i, -1, j, 1) - height(i, 1, j, 1) - height(i, -1, j, -1)) /
          (4 * steps[i] * steps[j]);
    }
  }
  const Eigen::MatrixXd covariance = information.inverse();
  EXPECT_NEAR(fit->t.mu * std::sqrt(covariance(0, 0)) / mu, 1, 1e-4);
  EXPECT_NEAR(fit->t.lambda, -lambda / std::sqrt(covariance(2, 2)), 1e-3);
  if (!GetParam().free_mean) return;
  const double error = std::sqrt(covariance(2, 2) + covariance(3, 3) - 2 * covariance(2, 3));
  EXPECT_NEAR(fit->t.theta_plus_one, (theta + 1) / std::sqrt(covariance(3, 3)), 1e-3);
  EXPECT_NEAR(fit->t.theta_minus_lambda, (theta - lambda) / error, 1e-3);
  EXPECT_NEAR(fit->t.theta_minus_lambda_plus_half, (theta - lambda + 0.5) / error, 1e-3);
}

TEST_P(EachModel, DoesNotDependOnTheUnitOfMoney) {
  EXPECT_TRUE(test::holds([this] {
    auto increments = test::simulated_profits(truth, *rc::gen::inRange(20, 200), random);
    const auto before = fit_profit(increments, GetParam());
    RC_PRE(static_cast<bool>(before));
    const double unit = std::pow(10, *rc::gen::inRange(-60, 60));
    for (double& x : increments) x *= unit;
    RC_ASSERT(std::abs(fit_profit(increments, GetParam())->t.min_t - before->t.min_t) < 1e-4);
  }));
}

TEST_P(EachModel, SaysWhyASeriesCannotBeFitted) {
  auto increments = test::simulated_profits(truth, 50, random);
  EXPECT_THAT(fit_profit(std::span(increments).first(3), GetParam()).reason(), HasSubstr("needs 8 periods"));
  increments[9] = NAN;
  EXPECT_EQ(fit_profit(increments, GetParam()).reason(), "period 10 is not a finite number");
  EXPECT_EQ(fit_profit(std::vector(50, 0.1), GetParam()).reason(), "the series is constant");
}

TEST(ProfitModel, GivesNoNumberForACurveWithoutNoise) {
  std::vector<double> increments;
  for (int i = 1; i <= 50; ++i) increments.push_back(0.01 * i);
  EXPECT_FALSE(fit_profit(increments, kUm));
}

TEST(ProfitModel, LossProbabilityFollowsTheFormula) {
  // Over two periods the mean is 0.5 (1 + 2) and the deviation 2 * 1.5 * sqrt(1 + 2): Phi(-0.288675).
  EXPECT_NEAR(loss_probability({0.5, 4, 0.5, 1, 0.5}, 2), 0.386415, 1e-6);
}

TEST(LossCurve, FindsTheExactPeriodBetweenItsSparsePoints) {
  base::Random random(3);
  const auto increments = test::simulated_profits({.mu = 0.05}, 3000, random);
  const auto curve = loss_curves(increments, std::array{kCm}).at(0);
  const auto at = [&](std::size_t n) {
    return loss_probability(*estimate_profit(std::span(increments).first(n), std::array{kCm}).at(0), n);
  };
  ASSERT_GT(curve.stays_small_from.value_or(0), 400);
  EXPECT_LT(at(*curve.stays_small_from), 0.05);
  EXPECT_GE(at(*curve.stays_small_from - 1), 0.05);
  EXPECT_EQ(curve.periods.back(), 3000);
  EXPECT_FALSE(loss_curves(test::simulated_profits({.mu = -0.5}, 100, random), std::array{kCm})
                   .at(0)
                   .stays_small_from);
}

}  // namespace
}  // namespace indaba::stats
