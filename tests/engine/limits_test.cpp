#include "account_fixture.hpp"

namespace indaba::engine {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;

class Limits : public AccountFixture {
 protected:
  std::vector<std::string> notices() {
    std::vector<std::string> lines;
    for (const auto& notice : account().notices())
      lines.push_back(describe(notice, std::vector<std::string>{"AAA", "BBB"}));
    return lines;
  }
};

TEST_F(Limits, CutOneStocksWeightAndSaySoOnceADay) {
  settings.max_stock_percent = 20;
  open(8);
  slice(at(100));
  aim({0.1, -0.5});
  EXPECT_THAT(notices(), ElementsAre(testing::HasSubstr("50% of equity in BBB")));
  EXPECT_THAT(slice(at(100)), ElementsAre(is_fill(100, 100), is_fill(-2000, 10)));
  aim({0.1, -0.5});
  EXPECT_THAT(notices(), IsEmpty());
}

TEST_F(Limits, ScaleGrossExposureInProportion) {
  settings.max_gross_percent = 50;
  open(8);
  slice(at(100));
  aim({0.5, -0.25}, {0.25, 0});
  EXPECT_THAT(notices(), ElementsAre(testing::HasSubstr("100% of equity in stocks")));
  EXPECT_THAT(slice(at(100)), ElementsAre(is_fill(375, 100), is_fill(-1250, 10)));
}

TEST_F(Limits, ClosePositionsAfterTheDaysLossAndStartAgainNextDay) {
  settings.max_daily_loss_percent = 5;
  hold_overnight(0.5);
  slice(at(91));
  EXPECT_EQ(account().state(), State::trading);
  slice(at(89));
  EXPECT_EQ(account().state(), State::loss_limit);
  EXPECT_THAT(notices(), ElementsAre(testing::HasSubstr("down 5.5%")));

  account().resume();
  aim({0.4}, {0.5});
  EXPECT_THAT(slice(at(80)), ElementsAre(is_fill(-500, 80)));
  EXPECT_THAT(close(at(90)), IsEmpty());
  aim({}, {0.5});
  open(9);
  EXPECT_THAT(slice(at(90)), ElementsAre(is_fill(500, 90)));
}

TEST_F(Limits, KeepOutOfTheNextDayIfTheLossShowsOnlyAtTheClose) {
  settings.max_daily_loss_percent = 5;
  hold_overnight(0.5);
  close(at(80));
  aim({}, {0.5});
  open(9);
  EXPECT_THAT(close(at(80)), ElementsAre(is_fill(-500, 80)));
  EXPECT_EQ(account().state(), State::trading);
}

TEST_F(Limits, LetAStalePositionShrinkButNotGrowOrTurn) {
  settings.max_stale_bars = 2;
  hold_overnight(0.2);
  slice(carried(100));
  aim({0.3}, {0.2});
  EXPECT_EQ(account().ordered(0), 300);
  slice(carried(100));
  aim({0.3}, {0.2});
  EXPECT_EQ(account().ordered(0), 0);
  EXPECT_THAT(notices(), ElementsAre(testing::HasSubstr("AAA has not traded for 2 bars")));
  aim({-0.5}, {0.2});
  EXPECT_THAT(slice(at(100)), ElementsAre(is_fill(-200, 100)));
  aim({-0.5}, {0.2});
  EXPECT_THAT(slice(at(100)), ElementsAre(is_fill(-300, 100)));
}

TEST_F(Limits, LeaveARuinedAccountWithNothing) {
  hold_overnight(-0.5);
  slice(at(400));
  aim({}, {-0.5});
  slice(at(400));
  EXPECT_EQ(shares(), 0);
  EXPECT_EQ(statement().equity, -50'000);
}

using Halting = AccountFixture;

TEST_F(Halting, KeepsPositionsEvenOverTheCloseAndResumesTowardTheLatestAim) {
  open(8);
  slice(at(100));
  aim({0.5});
  slice(at(100));
  aim({0.1});
  account().halt(false);
  EXPECT_THAT(slice(at(100)), IsEmpty());
  EXPECT_THAT(close(at(100)), IsEmpty());
  aim({}, {0.2});
  open(9);
  EXPECT_THAT(slice(at(100)), IsEmpty());

  account().resume();
  EXPECT_THAT(slice(at(101)), ElementsAre(is_fill(-300, 101)));
}

TEST_F(Halting, WithFlattenClosesAsVolumeAllowsAndStaysOut) {
  settings.max_volume_percent = 10;
  hold_overnight(0.5);
  account().halt(true);
  EXPECT_THAT(slice(bar(99, 99, 2000)), ElementsAre(is_fill(-200, 99)));
  aim({0.5}, {0.5});
  EXPECT_THAT(close(at(98)), ElementsAre(is_fill(-300, 98)));
  aim({}, {0.5});
  open(9);
  EXPECT_THAT(slice(at(100)), IsEmpty());
  EXPECT_EQ(name_of(account().state()), "flattening");
}

}  // namespace
}  // namespace indaba::engine
