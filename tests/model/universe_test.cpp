#include <gmock/gmock.h>

#include "recording.hpp"
#include "support/market.hpp"

namespace indaba::model {
namespace {

using testing::ElementsAre;

/// Trading day 1 is Monday 2024-01-08, and there are no holidays.
market::Date trading_day(int number) {
  return market::make_date(2024, 1, 8) + std::chrono::days{(number - 1) / 5 * 7 + (number - 1) % 5};
}

/// Loses a stock's observations from one trading day up to another.
auto absent(market::StockId stock, int first, int last) {
  return [=](const market::Observation& seen) {
    return seen.stock == stock && seen.time >= trading_day(first) && seen.time < trading_day(last + 1);
  };
}

/// As "day symbol in|out reason", but for the first members.
std::vector<std::string> changes_in(const Settings& settings, const std::vector<market::Event>& events) {
  Model model(settings);
  std::vector<std::string> lines;
  int day = 0;
  for (const auto& event : events) {
    day += std::holds_alternative<market::DayOpen>(event) ? 1 : 0;
    model.apply(event);
    for (const auto& change : model.member_changes()) {
      if (change.reason == MemberChange::Reason::start) continue;
      lines.push_back(std::to_string(day) + " " + model.symbols()[change.stock] +
                      (change.joins ? " in " : " out ") + std::string{reason_for(change)});
    }
  }
  return lines;
}

TEST(Universe, ASuspendedStockLeavesOnItsTenthDayWithoutATradeAndComesBack) {
  const auto events = test::synthetic_events({.days = 50, .intraday = false, .drop = absent(1, 11, 30)});
  EXPECT_THAT(changes_in({}, events), ElementsAre("20 FIN02 out stale", "31 FIN02 in resumed"));
  EXPECT_THAT(changes_in({.universe = {.stale_days = 0}}, events), testing::IsEmpty());
}

TEST(Universe, TradingDoesNotWaitLongForALateListingWhichJoinsAfterTwentyDays) {
  const auto events = test::synthetic_events({.days = 60, .intraday = false, .drop = absent(2, 1, 24)});
  EXPECT_EQ(record(Settings{}, events).size(), 50);
  EXPECT_THAT(changes_in({}, events), ElementsAre("45 IND03 in listing"));
  EXPECT_EQ(record({.universe = {.stale_days = 0}}, events).size(), 36);
}

TEST(Universe, FollowsTheDatesOfAnIndex) {
  const std::vector<market::Membership> index{
      {"FIN01"}, {"FIN02", {}, trading_day(8)}, {"RES05", trading_day(12)}};
  EXPECT_THAT(changes_in({.universe = {.memberships = index}},
                         test::synthetic_events({.days = 20, .intraday = false})),
              ElementsAre("9 FIN02 out index", "12 RES05 in index"));
}

TEST(Universe, RanksAgainAndLeavesAVacancyUntilThen) {
  const auto set_volume = [](market::Observation& seen) { seen.bar.volume = 100 - seen.stock; };
  const auto events =
      test::synthetic_events({.days = 30, .intraday = false, .edit = set_volume, .drop = absent(0, 7, 99)});
  EXPECT_THAT(
      changes_in({.universe = {.size = 2, .liquidity_days = 3, .stale_days = 2, .rerank_days = 10}}, events),
      ElementsAre("8 FIN01 out stale", "13 IND03 in ranking"));
}

TEST(Universe, WithNoMembersHoldsNothingAndGoesOn) {
  const std::vector<market::Membership> index{{"FIN01", {}, trading_day(2)}, {"FIN02", trading_day(4)}};
  for (const auto kind : {PolicyKind::paper, PolicyKind::cost_aware}) {
    const auto steps = record({.universe = {.memberships = index}, .policy = {kind, 1}},
                              test::synthetic_events({.days = 5}));
    ASSERT_EQ(steps.size(), 450);
    EXPECT_THAT(steps[300].weights, ElementsAre(0));
    EXPECT_EQ(steps.back().weights.size(), 2);
    EXPECT_TRUE(std::isfinite(steps.back().wealth_net));
  }
}

TEST(Universe, ADelistingBooksItsCashPriceEvenIfThatIsNothing) {
  for (const double share_of_close : {0.0, 1.25}) {
    auto events = test::synthetic_events({.days = 80, .intraday = false, .drop = absent(3, 70, 99)});
    const auto carried = record(Settings{}, events);
    const double close = std::get<market::DayClose>(events[2 * 69UL]).stock_bars[3].bar.close;
    std::get<market::DayOpen>(events[2 * 69 + 1])
        .adjustments.push_back({.stock = 3, .delisted_at = share_of_close * close});

    const auto delisted = record(Settings{}, events);
    const double weight = carried[68].weights[3];
    ASSERT_GT(std::abs(weight), 0.001);
    EXPECT_NEAR(delisted[69].gross - carried[69].gross, weight * (share_of_close - 1), 1e-15);
    EXPECT_THAT(changes_in({.universe = {.stale_days = 0}}, events), ElementsAre("70 IND04 out delisted"));
  }
}

TEST(Universe, AnotherStocksRenamingLeavesADelistingsLossInTheBook) {
  auto events = test::synthetic_events({.days = 80, .intraday = false, .drop = absent(3, 70, 99)});
  auto& open = std::get<market::DayOpen>(events[2 * 69 + 1]);
  open.adjustments.push_back({.stock = 3, .delisted_at = 0});
  const auto alone = record(Settings{}, events);
  open.renamings.push_back({1, "FIN99"});

  const auto with_renaming = record(Settings{}, events);
  EXPECT_EQ(with_renaming[69].gross, alone[69].gross);
  EXPECT_EQ(with_renaming.back().weights, alone.back().weights);
}

TEST(Universe, AStockStaysChosenWhenAnotherTakesItsFirstSymbol) {
  auto events = test::synthetic_events({.days = 30, .intraday = false});
  std::get<market::DayOpen>(events[2 * 9 + 1]).renamings.push_back({0, "ZZZ"});
  std::get<market::DayOpen>(events[2 * 19 + 1]).renamings.push_back({1, "FIN01"});
  EXPECT_THAT(changes_in({.universe = {.symbols = {"FIN01", "FIN02", "IND03"}}}, events), testing::IsEmpty());
}

TEST(Universe, SaysWhenAnExpertNeedsMoreHistoryThanIsKept) {
  const auto events = test::synthetic_events({.days = 9, .intraday = false});
  const auto notes_with = [&](const UniverseSettings& universe) {
    Model model({.universe = universe});
    record(model, events);
    return model.notes();
  };
  EXPECT_THAT(notes_with({.history_days = 100}), ElementsAre(testing::HasSubstr("needs 113 bars")));
  EXPECT_THAT(notes_with({.stale_days = 0, .history_days = 100}), testing::IsEmpty());
  EXPECT_THAT(notes_with({}), testing::IsEmpty());
}

}  // namespace
}  // namespace indaba::model
