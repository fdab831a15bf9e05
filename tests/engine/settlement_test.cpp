// Targets, and what becomes of positions that the market no longer trades.

#include "account_fixture.hpp"

namespace indaba::engine {
namespace {

using testing::DoubleEq;
using testing::ElementsAre;
using testing::IsEmpty;

using Targets = AccountFixture;
using Settlement = AccountFixture;
using Transfers = AccountFixture;

TEST_F(Targets, AreTheModelsWeightsAfterTheLimits) {
  settings.max_stock_percent = 40;
  settings.max_gross_percent = 30;
  open(8);
  slice(at(100));
  aim({0.5, -0.1}, {0.25, -0.1});
  EXPECT_THAT(account().targets(), ElementsAre(DoubleEq(0.2), DoubleEq(-0.1)));
}

TEST_F(Targets, AreWhatIsHeldAfterAHaltAndNothingAfterAFlatten) {
  hold_overnight(0.5);
  aim({0.3, 0.1}, {0.5});
  account().halt(false);
  EXPECT_THAT(account().targets(), ElementsAre(0.5, 0));
  account().halt(true);
  EXPECT_THAT(account().targets(), ElementsAre(0, 0));
  account().resume();
  EXPECT_THAT(account().targets(), ElementsAre(0.8, 0.1));
}

TEST_F(Targets, FollowATighterLimitAtOnce) {
  hold_overnight(0.5);
  settings.max_stock_percent = 10;
  account().change(settings);
  EXPECT_THAT(account().targets(), ElementsAre(0.1, 0));
  EXPECT_THAT(slice(at(100)), ElementsAre(is_fill(-400, 100)));
}

TEST_F(Settlement, ClosesALeaverAsVolumeAllows) {
  settings.max_volume_percent = 10;
  hold_overnight(0.5);
  account().aim(std::vector<market::StockId>{1}, {}, {});
  EXPECT_THAT(slice(bar(100, 100, 3000)), ElementsAre(is_fill(-300, 100)));
  EXPECT_THAT(slice(at(100)), ElementsAre(is_fill(-200, 100)));
}

TEST_F(Settlement, ADelistingTurnsSharesIntoCashWithoutFees) {
  hold_overnight(0.5);
  close(at(100));
  settings.commission_bp = 100;
  account().change(settings);
  open(9, {{.stock = 0, .delisted_at = 120}});
  EXPECT_EQ(shares(), 0);
  EXPECT_EQ(statement().cash, 110'000);
  EXPECT_EQ(statement().equity, 110'000);
  aim({0.5}, {0.5});
  EXPECT_THAT(slice(at(100)), IsEmpty());
}

TEST_F(Settlement, AShortKeepsItsProceedsWhenTheStockIsWorthless) {
  hold_overnight(-0.5);
  close(at(100));
  open(9, {{.stock = 0, .delisted_at = 0}});
  EXPECT_EQ(statement().equity, 150'000);
}

TEST_F(Settlement, APositionIsStuckAfterFiveDaysWithoutATrade) {
  hold_overnight(0.5);
  close(at(100));
  for (const unsigned day : {9, 10, 11, 12, 15}) {
    EXPECT_THAT(account().stuck_positions(), IsEmpty());
    open(day);
    close(carried(100));
    aim({}, {0.5});
  }
  ASSERT_EQ(account().stuck_positions().size(), 1);
  EXPECT_THAT(describe(account().stuck_positions()[0], std::vector<std::string>{"AAA", "BBB"}),
              testing::ContainsRegex("AAA is stuck.*5 trading days.*500 shares.*100.*delist"));
  EXPECT_EQ(statement().equity, 100'000);
}

TEST_F(Settlement, AFlattenHasStalledIfACloseLeavesAnythingHeld) {
  settings.max_volume_percent = 10;
  hold_overnight(0.5);
  account().halt(true);
  slice(bar(100, 100, 1000));
  EXPECT_FALSE(account().flatten_has_stalled());
  close(bar(100, 100, 2000));
  EXPECT_TRUE(account().flatten_has_stalled());
  open(9);
  slice(at(100));
  EXPECT_FALSE(account().flatten_has_stalled());
}

TEST_F(Transfers, ResizeThePositionsAndAreNoReturn) {
  settings.max_daily_loss_percent = 10;
  hold_overnight(0.5);
  slice(at(120));
  account().transfer(-55'000);
  EXPECT_DOUBLE_EQ(statement().wealth(), 1.1);
  EXPECT_EQ(statement().deposits, -55'000);

  // Half of 55,000 buys 229 shares at 120.
  EXPECT_THAT(slice(at(120)), ElementsAre(is_fill(229 - 500, 120)));
  EXPECT_EQ(account().state(), State::trading) << "a withdrawal is no loss";
}

}  // namespace
}  // namespace indaba::engine
