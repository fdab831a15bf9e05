// Bars and daily data that are incomplete, or do not agree.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "files/event_reader.hpp"
#include "reading.hpp"
#include "support/expect.hpp"

namespace indaba::files {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

using DaysOfMarch = std::vector<int>;

/// Hourly, from 99 to 101.
std::string bars_on(const DaysOfMarch& days, int last_hour = 17) {
  std::string rows;
  for (const int day : days) {
    for (int hour = 10; hour <= last_hour; ++hour)
      rows += fmt::format("2018-03-{:02}T{:02}:00:00+02:00,NPN,100,101,99,100,5\n", day, hour);
  }
  return rows;
}

std::string closes_on(const DaysOfMarch& days, const std::string& cells = "NPN,100,101,99,100") {
  std::string rows;
  for (const int day : days) rows += fmt::format("2018-03-{:02},{},40\n", day, cells);
  return rows;
}

std::vector<std::string> warnings_about(const std::string& bars, const std::string& daily) {
  const test::TempDir folder;
  const std::string columns = ",symbol,open,high,low,close,volume\n";
  auto config = config::load({}, {"market.bar_minutes=60"});
  if (!bars.empty()) config.data.bars = folder.write("bars.csv", "time" + columns + bars);
  if (!daily.empty()) config.data.daily = folder.write("daily.csv", "date" + columns + daily);
  EventReader reader(config, test::calendar_of(config));
  for (std::vector<market::Event> events; reader.read(events);) events.clear();
  auto lines = reader.summary();
  std::erase_if(lines, [](const std::string& line) { return line.starts_with("inferred"); });
  return lines;
}

TEST(Coverage, WholeDataHasNoWarningEvenIfItsDailyHistoryIsLonger) {
  EXPECT_THAT(warnings_about(bars_on({20, 22, 23, 26}), closes_on({16, 19, 20, 22, 23, 26})), IsEmpty());
  EXPECT_THAT(warnings_about(bars_on({5, 6}), ""), IsEmpty());
}

TEST(Coverage, ACloseOutsideItsBarsIsCountedUnlessTheOfficialRangeExplainsIt) {
  EXPECT_THAT(
      warnings_about(bars_on({5, 6}), closes_on({5}) + closes_on({6}, "NPN,85,86,84,85")),
      ElementsAre(HasSubstr("outside their day's bars: 1 (first NPN 2018-03-06: the official close is 85")));
  EXPECT_THAT(warnings_about(bars_on({5, 6}), closes_on({5}) + closes_on({6}, "NPN,100,101,85,85")),
              IsEmpty());
}

TEST(Coverage, ClosesOnOneSideDayAfterDayAreAnError) {
  const auto bars = bars_on({5, 6, 7, 8, 9, 12});
  const std::string adjusted = "NPN,85,86,84,85";
  EXPECT_THAT(test::input_error_of([&] { warnings_about(bars, closes_on({5, 6, 7, 8, 9, 12}, adjusted)); }),
              AllOf(HasSubstr("different bases"), HasSubstr("NPN closes below"), HasSubstr("2018-03-09")));
  EXPECT_THAT(
      warnings_about(bars, closes_on({5, 6, 7, 8}, adjusted) + closes_on({9}) + closes_on({12}, adjusted)),
      ElementsAre(HasSubstr("bars: 5")));
}

TEST(Coverage, StocksInOnlyOneFileAreCounted) {
  EXPECT_THAT(warnings_about(bars_on({5, 6}), closes_on({5, 6}, "SBK,100,101,99,100")),
              ElementsAre(HasSubstr(": 2 (first NPN 2018-03-05: in data.bars, but not in data.daily)")));
}

TEST(Coverage, DaysInOnlyOneFileAreCounted) {
  EXPECT_THAT(warnings_about(bars_on({5, 6, 7}), closes_on({5})),
              ElementsAre(HasSubstr("no official close: 2 (first NPN 2018-03-06")));
  EXPECT_THAT(warnings_about(bars_on({5}), closes_on({5, 6, 7})),
              ElementsAre(HasSubstr("no bars: 2 (first 2018-03-06")));
}

TEST(Coverage, ADayThatEndsAtNoonIsCounted) {
  EXPECT_THAT(
      warnings_about(bars_on({5}) + bars_on({6}, 12), ""),
      ElementsAre(HasSubstr("end early: 1 (first 2018-03-06: the last bar ends at 2018-03-06T12:00")));
}

TEST(Coverage, TradingDaysMissingForEveryStockAreCounted) {
  EXPECT_THAT(warnings_about("", closes_on({8, 13})),
              ElementsAre(HasSubstr("every stock: 2 (first 2018-03-09")));
}

}  // namespace
}  // namespace indaba::files
