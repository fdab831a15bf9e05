#include "mend/stream_builder.hpp"

#include <cmath>
#include <map>

#include <gmock/gmock.h>

#include "config/config.hpp"
#include "support/expect.hpp"
#include "support/property.hpp"

namespace indaba::mend {
namespace {

using market::Bar;
using market::Observation;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Pair;

const market::Calendar& jse() {
  static const auto calendar = config::load_calendar({"XJSE"});
  return calendar;
}

StreamBuilder make_builder(const MendingRules& rules = {}) {
  return {jse(), {}, {"NPN", "SBK"}, market::CashRate{}, rules};
}

market::Timestamp at(const std::string& time) {
  return market::parse_time("2018-" + time + "+02:00").value();
}

Observation daily(const std::string& date, Bar bar, market::StockId stock = 0) {
  return {Observation::Kind::daily, stock, at(date + "T17:00:00"), bar};
}

class Mending : public testing::Test {
 protected:
  /// The bar that the stream gives NPN for the day.
  Bar day(const std::string& date, Bar reported) {
    EXPECT_TRUE(builder.add(daily(date, reported), events));
    builder.close_day(events);
    return std::get<market::DayClose>(events.back()).stock_bars[0].bar;
  }

  /// The same, after a sound day that closed at 12000.
  Bar second_day(Bar reported) {
    day("03-01", {11900, 12100, 11800, 12000, 5});
    return day("03-02", reported);
  }

  bool report(const std::string& time, Bar bar, Observation::Kind kind = Observation::Kind::bar) {
    return builder.add({kind, 0, at(time), bar}, events);
  }

  std::map<std::string_view, std::uint64_t> found() const {
    std::map<std::string_view, std::uint64_t> counts;
    for (const auto& kind : kProblems) {
      if (const auto count = builder.findings().count(kind.problem)) counts[kind.name] = count;
    }
    return counts;
  }

  StreamBuilder builder = make_builder();
  std::vector<market::Event> events;
};

TEST(Problems, AreListedInTheOrderOfTheirEnumeration) {
  for (const auto& kind : kProblems) EXPECT_EQ(info(kind.problem).name, kind.name);
}

TEST_F(Mending, LeavesASoundBarAlone) {
  EXPECT_EQ(second_day({12010, 12300, 11950, 12200, 7}), (Bar{12010, 12300, 11950, 12200, 7}));
  EXPECT_THAT(found(), IsEmpty());
}

TEST_F(Mending, DropsHolidaysAndFillersWithoutTrustingTheirPrices) {
  day("03-20", {100, 101, 99, 100, 5});
  EXPECT_FALSE(builder.add(daily("03-21", {160, 161, 159, 160, 5}), events));
  EXPECT_FALSE(builder.add(daily("03-22", Bar::flat(160)), events));
  EXPECT_EQ(day("03-23", Bar::flat(101, 1)).close, 101);
  EXPECT_THAT(found(), ElementsAre(Pair("exchange_shut", 1), Pair("filler", 1)));
}

TEST_F(Mending, KeepsOnePriceWithoutVolumeIfItIsIntradayOrTheSourceHasNone) {
  EXPECT_TRUE(report("03-01T09:05:00", Bar::flat(100)));
  EXPECT_TRUE(builder.add(daily("03-01", Bar::flat(100)), events, {.has_volume = false}));
}

TEST_F(Mending, ConvertsOneBarInRandAndRoundsOffTheVendorsFloats) {
  EXPECT_EQ(second_day({120.099998, 123, 119.5, 121.790001, 7}), (Bar{12010, 12300, 11950, 12179, 7}));
  EXPECT_EQ(day("03-05", Bar::flat(12200, 1)).close, 12200);
  EXPECT_THAT(found(), ElementsAre(Pair("bar_unit", 1)));
}

TEST_F(Mending, FollowsAFlipForGoodEvenThroughACrash) {
  second_day(Bar::flat(121, 1));
  EXPECT_EQ(day("03-05", {110, 110, 40, 45, 9}), (Bar{11000, 11000, 4000, 4500, 9}));
  EXPECT_THAT(found(), ElementsAre(Pair("bar_unit", 2), Pair("jump", 1)));
}

TEST_F(Mending, ConvertsCentsToRandIfThePastIsInRand) {
  day("03-01", Bar::flat(120, 1));
  EXPECT_EQ(day("03-02", Bar::flat(12150, 1)), Bar::flat(121.5, 1));
}

TEST_F(Mending, ConvertsOneFieldInRand) {
  EXPECT_EQ(second_day({12150, 12300, 121, 12200, 7}), (Bar{12150, 12300, 12100, 12200, 7}));
  EXPECT_EQ(day("03-05", {12150, 12300, 12100, 122.5, 7}), (Bar{12150, 12300, 12100, 12250, 7}));
  EXPECT_THAT(found(), ElementsAre(Pair("field_unit", 2)));
}

TEST_F(Mending, LetsTheOtherFieldsVouchForTheVeryFirstClose) {
  EXPECT_EQ(day("03-01", {12150, 12300, 12100, 122.5, 7}).close, 12250);
}

TEST_F(Mending, ReplacesAbsurdFieldsBesideASoundClose) {
  EXPECT_EQ(second_day({12100, 12300, 2, 12200, 7}), (Bar{12100, 12300, 12100, 12200, 7}));
  EXPECT_EQ(day("03-05", {12100, 28000, 12000, 12050, 7}), (Bar{12100, 12100, 12000, 12050, 7}));
  EXPECT_EQ(day("03-06", {1900, 12100, 1900, 11500, 7}), (Bar{12050, 12100, 11500, 11500, 7}));
  EXPECT_THAT(found(), ElementsAre(Pair("absurd_field", 4)));
}

TEST_F(Mending, WidensTheRangeToHoldTheOpenAndClose) {
  EXPECT_EQ(second_day({12400, 12300, 12000, 11900, 7}), (Bar{12400, 12400, 11900, 11900, 7}));
  EXPECT_THAT(found(), ElementsAre(Pair("outside_range", 1)));
}

TEST_F(Mending, LeavesACrashAloneWithAWarningEvenWhenStrict) {
  builder = make_builder({.strict = true});
  EXPECT_EQ(second_day({9000, 9000, 1400, 2400, 7}), (Bar{9000, 9000, 1400, 2400, 7}));
  EXPECT_EQ(builder.findings().kept().at(0).message(),
            "NPN 2018-03-02: the close moves -80%, from 12000 to 2400");
}

TEST_F(Mending, RefusesEveryRepairWhenStrict) {
  builder = make_builder({.strict = true});
  EXPECT_THAT(
      test::input_error_of([&] { builder.add(daily("03-21", Bar::flat(1, 1)), events, {"a.csv", 7}); }),
      AllOf(HasSubstr("a.csv:7: NPN 2018-03-21: the exchange was shut"), HasSubstr("--strict")));
}

TEST_F(Mending, DropsExactDuplicatesAndRefusesConflictingOnes) {
  EXPECT_TRUE(report("03-01T09:05:00", Bar::flat(100, 5)));
  EXPECT_FALSE(report("03-01T09:05:00", Bar::flat(100, 5)));
  EXPECT_THAT(test::input_error_of([&] { report("03-01T09:05:00", Bar::flat(101, 5)); }),
              HasSubstr("NPN 2018-03-01T09:05:00+02:00: conflicting duplicates"));
  builder.close_day(events);
  EXPECT_EQ(std::get<market::DayClose>(events.back()).stock_bars[0].bar, Bar::flat(100, 5));
}

TEST_F(Mending, KeepsTwinTradesAndTheClosingAuctionsLateOne) {
  for (const auto* time : {"03-01T10:00:01", "03-01T10:00:01"})
    report(time, Bar::flat(100, 5), Observation::Kind::trade);
  report("03-01T17:00:25", Bar::flat(102, 90), Observation::Kind::trade);
  report("03-01T17:06:00", Bar::flat(103, 1), Observation::Kind::trade);
  builder.close_day(events);
  EXPECT_EQ(std::get<market::DayClose>(events.back()).stock_bars[0].bar, (Bar{100, 102, 100, 102, 100}));
  EXPECT_THAT(found(), ElementsAre(Pair("outside_hours", 1)));
}

TEST_F(Mending, CountsALateBarAndLearnsNothingFromIt) {
  report("03-01T09:05:00", Bar::flat(100, 5));
  builder.advance_to(at("03-01T09:10:00"), events);
  EXPECT_FALSE(report("03-01T09:10:00", Bar::flat(300, 5)));
  report("03-01T09:15:00", Bar::flat(101, 5));
  EXPECT_THAT(found(), ElementsAre(Pair("late", 1)));
}

TEST_F(Mending, RefusesPricesThatAreNotFiniteAndPositive) {
  for (const double price : {0.0, -1.0, std::nan(""), HUGE_VAL}) {
    EXPECT_THAT(test::input_error_of([&] { report("03-01T09:05:00", {100, price, 100, 100, 1}); }),
                HasSubstr("finite and positive"));
  }
}

TEST_F(Mending, TakesADeclaredSplitForNeitherAJumpNorAFlip) {
  builder.announce({market::make_date(2018, 3, 2), 0, 100});
  EXPECT_EQ(second_day(Bar::flat(121, 1)).close, 121);
  EXPECT_THAT(found(), IsEmpty());
}

TEST_F(Mending, WarnsOfASplitDeclaredOnAdjustedPrices) {
  builder.announce({market::make_date(2018, 3, 2), 0, 5});
  second_day(Bar::flat(12100, 1));
  EXPECT_THAT(found(), ElementsAre(Pair("split_not_in_prices", 1)));
}

TEST_F(Mending, WarnsOfALongGapAndOnceOfAStockThatStops) {
  builder.add(daily("02-01", Bar::flat(50, 1), 1), events);
  day("02-01", Bar::flat(100, 1));
  day("02-15", Bar::flat(100, 1));
  EXPECT_THAT(found(), IsEmpty()) << "nine trading days were missed";
  day("03-02", Bar::flat(100, 1));
  builder.warn_of_stopped_stocks();
  builder.warn_of_stopped_stocks();
  EXPECT_THAT(found(), ElementsAre(Pair("gap", 1), Pair("stopped", 1)));
  EXPECT_EQ(builder.findings().kept().back().symbol, "SBK");
}

TEST_F(Mending, KeepsOnlyTheFirstFindingsButCountsAndTellsOfAll) {
  builder = make_builder({.kept_of_each_kind = 1});
  std::vector<std::string> heard;
  builder.listen([&](const Finding& finding) { heard.push_back(finding.time); });
  for (const auto* date : {"03-03", "03-04"}) builder.add(daily(date, Bar::flat(1, 1)), events);
  EXPECT_THAT(heard, ElementsAre("2018-03-03", "2018-03-04"));
  EXPECT_EQ(builder.findings().kept().size(), 1);
  EXPECT_THAT(found(), ElementsAre(Pair("exchange_shut", 2)));
}

TEST_F(Mending, GuardsTheUnitAfterARestart) {
  day("03-01", Bar::flat(12000, 1));
  builder = make_builder();
  builder.resume_after(events.back());
  EXPECT_EQ(day("03-02", Bar::flat(121, 1)).close, 12100);
}

TEST_F(Mending, FollowsAFlipThroughACrashWithOrWithoutARestart) {
  for (const bool restart : {false, true}) {
    builder = make_builder();
    day("03-01", Bar::flat(1000, 1));
    day("03-02", Bar::flat(10, 1));
    if (restart) {
      const std::string memory = builder.memory();
      builder = make_builder();
      builder.resume_after(events.back());
      builder.recall(memory);
    }
    EXPECT_EQ(day("03-05", Bar::flat(4, 1)).close, 400) << restart;
  }
}

TEST_F(Mending, TakesNoUsualSplitForAFlip) {
  EXPECT_EQ(second_day(Bar::flat(590, 1)).close, 590);
  EXPECT_THAT(found(), ElementsAre(Pair("jump", 1)));
}

TEST_F(Mending, OnlyWarnsAFeedWhoseClosesAreOnAnotherBasis) {
  for (const std::string date : {"03-01", "03-02", "03-05", "03-06", "03-07", "03-09"}) {
    report(date + "T09:05:00", Bar::flat(100, 5));
    day(date, Bar::flat(85, 5));
  }
  EXPECT_THAT(found(), ElementsAre(Pair("close_outside_bars", 6)));
}

TEST(MendingProperty, MakesAnyBarSoundAndLeavesAMendedStreamAlone) {
  EXPECT_TRUE(test::holds([] {
    const auto price = [] {
      return *rc::gen::inRange(80, 120) * *rc::gen::element(1.0, 1.0, 1.0, 0.01, 100.0, 7.0);
    };
    StreamBuilder first = make_builder();
    StreamBuilder second = make_builder({.strict = true});
    std::vector<market::Event> events;
    first.add(daily("03-02", Bar::flat(100, 1)), events);
    second.add(daily("03-02", Bar::flat(100, 1)), events);
    for (const auto* date : {"03-05", "03-06", "03-07", "03-08", "03-09"}) {
      first.add(daily(date, {price(), price(), price(), price(), 1}), events);
      first.close_day(events);
      const Bar bar = std::get<market::DayClose>(events.back()).stock_bars[0].bar;
      RC_ASSERT(bar.low > 0 && bar.low <= std::min(bar.open, bar.close));
      RC_ASSERT(bar.high >= std::max(bar.open, bar.close));
      RC_ASSERT(second.add(daily(date, bar), events));
    }
  }));
}

}  // namespace
}  // namespace indaba::mend
