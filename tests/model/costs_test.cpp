#include "policies/paper_costs.hpp"

#include <gtest/gtest.h>

#include "base/random.hpp"

namespace indaba::model {
namespace {

TEST(Costs, ChargeForFlipsButNotForOpeningOrClosing) {
  const std::vector before{0.25, -0.25, 0.0, 0.25, -0.25};
  const std::vector after{-0.16, -0.09, 0.25, 0.0, 0.0};
  const std::vector variances{4e-4, 1e-4, 9e-4, 1.0};
  const Cost cost = cost_of(kDailyRates, before, after, variances);
  EXPECT_DOUBLE_EQ(cost.direct, 4e-4);
  EXPECT_DOUBLE_EQ(cost.spread, 1e-4);
  EXPECT_DOUBLE_EQ(cost.impact, 0.02 * 0.004 + 0.01 * 0.003 + 0.03 * 0.005);
  EXPECT_EQ(cost_of(kDailyRates, before, std::vector(5, 1e-9), variances).total(), 0);
}

struct PlainFit {
  double loss = 0;
  double next_variance = 1;
};

/// The likelihood as the model's page states it.
PlainFit plain_garch(const std::vector<double>& squares, double alpha, double beta) {
  PlainFit fit;
  for (const double square : squares) {
    fit.loss += std::log(fit.next_variance) + square / fit.next_variance;
    fit.next_variance = 1 - alpha - beta + alpha * square + beta * fit.next_variance;
  }
  return fit;
}

TEST(Garch, AgreesWithABruteForceSearch) {
  for (std::uint64_t seed = 1; seed <= 4; ++seed) {
    base::Random random(seed);
    std::vector<double> squares;
    double variance = 1;
    double total = 0;
    while (squares.size() < 60) {
      total += squares.emplace_back(variance * std::pow(random.normal(), 2));
      variance = 0.1 + 0.4 * squares.back() + 0.5 * variance;
    }
    for (double& square : squares) square *= 60 / total;

    PlainFit best = plain_garch(squares, 0, 0);
    for (int a = 0; a < 200; ++a) {
      for (int b = 0; a + b < 200; ++b) {
        const auto fit = plain_garch(squares, a / 200.0, b / 200.0);
        if (fit.loss < best.loss) best = fit;
      }
    }
    const auto fit = kernels_for(available_instruction_sets().front()).fit_garch(squares);
    EXPECT_NEAR(fit.next_variance / best.next_variance, 1, 0.02) << "seed " << seed;
  }
}

}  // namespace
}  // namespace indaba::model
