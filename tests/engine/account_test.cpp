#include "account_fixture.hpp"
#include "config/config.hpp"

namespace indaba::engine {
namespace {

using testing::ElementsAre;
using testing::IsEmpty;
using Trading = AccountFixture;

TEST_F(Trading, FillsTheSumOfBothBooksInWholeSharesAtTheNextOpen) {
  open(8);
  EXPECT_THAT(slice(at(70)), IsEmpty());
  aim({0.2, -0.1}, {0.3, 0});

  // 50,000 / 70 is 714.3, and 10,000 / 10 is 1,000.
  const auto fills = slice(bar(71, 75), bar(11, 12));
  ASSERT_THAT(fills, ElementsAre(is_fill(714, 71), is_fill(-1000, 11)));
  EXPECT_EQ(fills[0].time, now);
  EXPECT_EQ(statement().cash, 100'000 - 50'694 + 11'000);
  EXPECT_EQ(statement().equity, 100'000 + 714 * 4 - 1000);
  EXPECT_EQ(statement().exposure, 714 * 75 + 12'000);
}

TEST_F(Trading, WaitsOutCarriedBarsAndTakesOnlyAShareOfVolume) {
  settings.max_volume_percent = 10;
  open(8);
  slice(at(100));
  aim({0.5});

  EXPECT_THAT(slice(carried(100)), IsEmpty());
  EXPECT_THAT(slice(bar(101, 101, 9)), IsEmpty());
  EXPECT_THAT(slice(bar(102, 102, 3009)), ElementsAre(is_fill(300, 102)));
  EXPECT_THAT(slice(bar(103, 103, 9000)), ElementsAre(is_fill(200, 103)));
  EXPECT_THAT(slice(at(104)), IsEmpty());
}

TEST_F(Trading, PaysSpreadAndCommissionBothWaysAndTaxOnPurchases) {
  settings.spread_bp = 20;
  settings.commission_bp = 10;
  settings.transfer_tax_percent = 0.25;
  open(8);
  slice(at(100));
  aim({0.5, -0.1});

  const auto fills = slice(at(100));
  ASSERT_THAT(fills, ElementsAre(is_fill(500, 100.1), is_fill(-1000, 9.99)));
  EXPECT_NEAR(fills[0].fees, 50.05 + 125.125, 1e-9);
  EXPECT_NEAR(fills[1].fees, 9.99, 1e-9);
  EXPECT_NEAR(statement().spread, 60, 1e-9);
  EXPECT_NEAR(statement().commission, 60.04, 1e-9);
  EXPECT_NEAR(statement().tax, 125.125, 1e-9);
  EXPECT_NEAR(statement().equity, 100'000 - 245.165, 1e-9);
}

TEST_F(Trading, PaysImpactFromEarlierDaysVolatilityAndVolume) {
  settings.impact = 0.5;
  open(8);
  close(bar(96, 125, 30'000));
  open(9);
  close(bar(96, 100, 70'000));
  aim({}, {0.5});

  // Volatility is 20%, and 500 shares are 1% of the average volume: 0.5 * 20% * sqrt(1%) is 1%.
  open(10);
  EXPECT_THAT(close(bar(200, 50, 1e9)), ElementsAre(is_fill(500, 202)));
  EXPECT_NEAR(statement().impact, 1000, 1e-9);
}

TEST_F(Trading, IgnoresChangesWithinTheBandButAlwaysCloses) {
  settings.band_percent = 1;
  open(8);
  slice(at(100));
  aim({0.02});
  slice(at(100));
  aim({0.029});
  EXPECT_THAT(slice(at(100)), IsEmpty());
  aim({0.005});
  EXPECT_THAT(slice(at(100)), ElementsAre(is_fill(-15, 100)));
  aim({0});
  EXPECT_THAT(slice(at(100)), ElementsAre(is_fill(-5, 100)));
}

TEST_F(Trading, FlattensToTheOldDailyBookAtTheCloseAndTakesUpTheNewOneNextDay) {
  open(8);
  slice(at(100));
  aim({0.4}, {0.1});
  slice(at(100));

  // Sized at 100, before the close of 125 was known.
  const auto flatten = close(bar(90, 125));
  ASSERT_THAT(flatten, ElementsAre(is_fill(-400, 125)));
  EXPECT_EQ(flatten[0].time, session.close);
  aim({0}, {-0.2});
  EXPECT_EQ(shares(), 100);

  // Equity is 112,500, so the aim is 180 shares short.
  open(9);
  EXPECT_THAT(slice(bar(120, 130)), ElementsAre(is_fill(-280, 120)));
}

TEST_F(Trading, FillsAtTheNextDaysOpenWithDailyDataAlone) {
  open(8);
  EXPECT_THAT(close(bar(90, 100)), IsEmpty());
  aim({}, {0.5});
  open(9);
  EXPECT_THAT(close(carried(100)), IsEmpty());
  open(10);
  EXPECT_THAT(close(bar(104, 110)), ElementsAre(is_fill(500, 104)));
}

TEST_F(Trading, EarnsInterestAndPaysForBorrowingOverAWeekend) {
  settings.borrow_annual_percent = 7.3;
  hold_overnight(-0.5);
  close(at(100));
  riskfree_level = 1.001;
  open(11);

  EXPECT_NEAR(statement().interest, 150, 1e-9);
  EXPECT_NEAR(statement().borrowing, 50'000 * 0.0002 * 3, 1e-9);
  EXPECT_NEAR(statement().other(), 120, 1e-9);
  EXPECT_NEAR(statement().equity, 100'120, 1e-9);
}

TEST_F(Trading, KeepsItsEquityThroughASplitAndIsPaidForTheFraction) {
  hold_overnight(0.505);
  close(at(100));
  open(9, {{0, 0.1, 0, 10}});

  EXPECT_EQ(shares(), 50);
  EXPECT_NEAR(statement().dividends, 500, 1e-6);
  EXPECT_NEAR(statement().equity, 100'000, 1e-6);
}

TEST_F(Trading, SplitsAnOrderThatWaitsOvernight) {
  open(8);
  close(at(100));
  aim({}, {0.5});
  open(9, {{0, 4, 0, 0.25}});
  EXPECT_THAT(slice(at(25)), ElementsAre(is_fill(2000, 25)));
}

TEST_F(Trading, PaysTheDividendOnAShort) {
  hold_overnight(-0.5);
  close(at(100));
  open(9, {{0, 1, 3, 0.97}});

  EXPECT_EQ(statement().dividends, -1500);
  EXPECT_NEAR(statement().equity, 100'000, 1e-9);
}

TEST_F(Trading, NeitherTradesNorEarnsDuringTheWarmUp) {
  warm_up = true;
  hold_overnight(0.5);
  close(at(100));
  aim({}, {0.3});
  riskfree_level = 2;
  warm_up = false;
  open(9);

  EXPECT_EQ(statement(), (Statement{.cash = 100'000, .equity = 100'000, .capital = 100'000}));
  EXPECT_THAT(slice(at(101)), ElementsAre(is_fill(300, 101)));
}

TEST(TransferTax, IsChargedOnTheJseAloneUnlessSet) {
  const auto tax = [](const std::vector<std::string>& overrides) {
    return config::engine_settings(config::load({}, overrides)).account.transfer_tax_percent;
  };
  EXPECT_EQ(tax({}), 0.25);
  EXPECT_EQ(tax({"market.calendar=XNYS"}), 0);
  EXPECT_EQ(tax({"account.transfer_tax_percent=0"}), 0);
  EXPECT_EQ(tax({"market.calendar=XNYS", "account.transfer_tax_percent=0.5"}), 0.5);
}

}  // namespace
}  // namespace indaba::engine
