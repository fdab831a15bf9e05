#include "stats/performance.hpp"

#include <cmath>

#include <gmock/gmock.h>

#include "stats/descriptive.hpp"

namespace indaba::stats {
namespace {

using testing::ElementsAre;

TEST(Performance, IsWorkedOutByHand) {
  // Wealth goes 1.5, 0.75, 1.125, 1.6875. The returns have mean 0.25 and sample deviation 0.5.
  const std::vector returns{0.5, -0.5, 0.5, 0.5};
  const auto result = performance(returns, 16);
  EXPECT_DOUBLE_EQ(result.total_return, 0.6875);
  EXPECT_DOUBLE_EQ(result.max_drawdown, 0.5);
  EXPECT_DOUBLE_EQ(*result.annual_return, std::pow(1.6875, 4) - 1);
  EXPECT_DOUBLE_EQ(*result.annual_volatility, 2);
  EXPECT_DOUBLE_EQ(*result.sharpe, 2);
  EXPECT_DOUBLE_EQ(*performance(returns, 16, std::vector(4, 0.125)).sharpe, 1);
}

TEST(Performance, CountsAFirstDaysLossAsDrawdownAndStopsAtRuin) {
  EXPECT_THAT(drawdowns_of(wealth_of(std::vector{-0.25, -2.0, 5.0})), ElementsAre(0.25, 1, 1));
  EXPECT_THAT(returns_of(std::vector{2.0, 0.0, 0.0}), ElementsAre(1, -1, 0));
}

TEST(Performance, GivesNoRatioForOneDayOrForConstantReturns) {
  EXPECT_FALSE(performance(std::vector{0.1}, 250).annual_return);
  EXPECT_EQ(performance(std::vector(9, 0.1), 250).sharpe.reason(), "the returns are constant");
}

TEST(Descriptive, RanksQuantilesAndBins) {
  const std::vector<double> values{1, 3, 3, 5};
  EXPECT_THAT(ranks_from_greatest(values), ElementsAre(4, 2.5, 2.5, 1));
  EXPECT_DOUBLE_EQ(quantile(values, 0.25), 2.5);
  EXPECT_DOUBLE_EQ(quantile(values, 1), 5);
  EXPECT_THAT(histogram(values, 4).counts, ElementsAre(1, 0, 2, 1));
  EXPECT_THAT(spread_indices(10, 4), ElementsAre(0, 3, 6, 9));
}

}  // namespace
}  // namespace indaba::stats
