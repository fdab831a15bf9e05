#include "stats/bcrp.hpp"

#include <gmock/gmock.h>

#include "series.hpp"
#include "support/property.hpp"

namespace indaba::stats {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;

TEST(Bcrp, HarvestsAStockThatGoesNowhere) {
  // Cover's example: half in cash and half in a stock that doubles and halves gains 9/8 each round.
  const auto relatives = Matrix::of_columns({{1, 1, 1, 1}, {2, 0.5, 2, 0.5}});
  const auto best = best_rebalanced(relatives);
  EXPECT_THAT(best->weights, ElementsAre(DoubleNear(0.5, 1e-6), DoubleNear(0.5, 1e-6)));
  EXPECT_NEAR(best->wealth, 81.0 / 64, 1e-9);
  EXPECT_NEAR(best_rebalanced_of_draws(relatives, 5000, 1)->wealth, 81.0 / 64, 1e-5);
  EXPECT_THAT(buy_and_hold_wealth(relatives, std::vector{0.5, 0.5}), ElementsAre(1.5, 1, 1.5, 1));
}

TEST(Bcrp, FindsThePublishedOptimaOfTheNysePairs) {
  const auto file = test::outside_file("data/nyse_pairs.csv");
  if (!file) GTEST_SKIP() << "the real market data is absent";
  const auto rows = test::read_csv(*file);
  const auto optimum = [&rows](const std::string& one, const std::string& other) {
    return best_rebalanced(Matrix::of_columns({test::numbers_in(rows, one), test::numbers_in(rows, other)}))
        ->wealth;
  };
  EXPECT_NEAR(optimum("iroqu", "kinar"), 73.70, 0.005);
  EXPECT_NEAR(optimum("comme", "kinar"), 144.0, 0.05);
  EXPECT_NEAR(optimum("comme", "meico"), 102.96, 0.005);
  EXPECT_NEAR(optimum("ibm", "coke"), 15.07, 0.005);
}

TEST(Bcrp, IsBeatenByNoDrawAndNoSingleAsset) {
  EXPECT_TRUE(test::holds([] {
    auto relatives = test::normal_matrix(*rc::gen::inRange(1, 80), *rc::gen::inRange(1, 12),
                                         *rc::gen::arbitrary<std::uint64_t>());
    std::vector<double> alone(relatives.columns(), 1);
    for (std::size_t t = 0; t < relatives.rows(); ++t) {
      for (std::size_t asset = 0; asset < alone.size(); ++asset) {
        alone[asset] *= relatives(t, asset) = std::exp(0.2 * relatives(t, asset));
      }
    }
    const double best = best_rebalanced(relatives)->wealth * (1 + 1e-6);
    RC_ASSERT(best >= best_rebalanced_of_draws(relatives, 200, 1)->wealth);
    RC_ASSERT(best >= std::ranges::max(alone));
  }));
}

TEST(Bcrp, NeedsNoNegativeRelativeAndOneAssetThatSurvives) {
  EXPECT_FALSE(best_rebalanced(Matrix::of_columns({{1, -1}, {1, 1}})));
  EXPECT_FALSE(best_rebalanced(Matrix::of_columns({{1, 0}, {0, 1}})));
  EXPECT_EQ(best_rebalanced(Matrix::of_columns({{1, 0}, {1, 1}}))->wealth, 1);
  EXPECT_FALSE(best_rebalanced_of_draws({}, 10, 1));
}

}  // namespace
}  // namespace indaba::stats
