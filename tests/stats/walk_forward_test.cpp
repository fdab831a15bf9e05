#include "stats/walk_forward.hpp"

#include <gmock/gmock.h>

#include "series.hpp"

namespace indaba::stats {
namespace {

using testing::ElementsAre;

double quarter_to_switch(std::optional<std::size_t> from, std::size_t /*to*/, std::size_t /*period*/) {
  return from ? 0.25 : 0.5;
}

TEST(WalkForward, FollowsTheBestSoFarAndPaysOnlyToSwitch) {
  const auto profits = Matrix::of_columns({{1, 0, 3, 2, 1, 2, 3}, {1, 2, -0.5, -0.5, 4, 4, 4}});
  const auto folds = walk_forward(profits, std::vector<std::size_t>{2, 4, 6}, quarter_to_switch);
  EXPECT_THAT(folds, ElementsAre(Fold{2, 4, 1, 0.5}, Fold{4, 6, 0, 0.25}, Fold{6, 7, 0, 0}));
  EXPECT_THAT(stitched_returns(profits, folds), ElementsAre(-0.75, -0.5, 0.5, 2, 3));
}

TEST(WalkForward, PrefersATrialThatNeverTradedToOneThatLoses) {
  const auto profits = Matrix::of_columns({{-1, 0, 9}, {0, 0, 0}});
  EXPECT_EQ(walk_forward(profits, std::vector<std::size_t>{2}, quarter_to_switch).at(0).trial, 1);
}

TEST(WalkForward, DoesNotChangeWhenLaterPeriodsDo) {
  const auto profits = test::normal_matrix(60, 8, 1);
  const std::vector<std::size_t> starts{10, 20, 30, 40, 50};
  const auto folds = walk_forward(profits, starts, quarter_to_switch);
  const auto returns = stitched_returns(profits, folds);
  for (std::size_t cut = 10; cut < 60; ++cut) {
    auto changed = profits;
    for (auto row = cut; row < 60; ++row) changed(row, cut % 8) += 100;
    const auto after = walk_forward(changed, starts, quarter_to_switch);
    EXPECT_TRUE(std::ranges::equal(std::span(after).first(cut / 10), std::span(folds).first(cut / 10)))
        << cut;
    const auto stitched = stitched_returns(changed, after);
    EXPECT_TRUE(std::ranges::equal(std::span(stitched).first(cut - 10), std::span(returns).first(cut - 10)));
  }
}

}  // namespace
}  // namespace indaba::stats
