// Calendars with another week, a break, or no night.

#include <gmock/gmock.h>

#include "config/config.hpp"
#include "market/assembler.hpp"
#include "support/expect.hpp"
#include "support/files.hpp"

namespace indaba::market {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;

constexpr const char* kHongKong =
    "open = 09:30:00\nclose = 16:00:00\nbreaks = [{ start = 12:00:00, end = 13:00:00 }]\n"
    "early_closes = [{ date = 2024-12-24, close = 12:00:00 }]\n";

Calendar calendar_with(const std::string& keys) {
  const test::TempDir folder;
  return config::load_calendar(
      {folder.write("x.toml", "version = 1\nname = 'X'\ntimezone = 'Asia/Hong_Kong'\n" + keys)});
}

std::vector<std::string> ends_of_slices(const Calendar& calendar, const BarGrid& grid, Date date) {
  Assembler assembler(calendar, grid, 1, CashRate{});
  std::vector<Event> events;
  const Session session = calendar.session_from(date);
  for (Timestamp time = session.open + 1min; time < session.close; time += 1min)
    assembler.add({Observation::Kind::bar, 0, time, Bar::flat(1, 1)}, events);
  assembler.close_day(events);
  std::vector<std::string> ends;
  for (const auto& event : events) {
    if (const auto* slice = std::get_if<Slice>(&event))
      ends.push_back(calendar.zone().format(slice->end).substr(11, 8));
  }
  return ends;
}

TEST(TradingHours, TheWeekMayBeAnyDays) {
  const auto gulf = calendar_with(
      "open = 10:00:00\nclose = 15:00:00\nweekdays = ['sunday', 'monday', 'tuesday', 'wednesday', "
      "'thursday']");
  EXPECT_EQ(gulf.session_from(make_date(2024, 3, 15)).date, make_date(2024, 3, 17));
  EXPECT_EQ(gulf.trading_days(make_date(2024, 3, 1), make_date(2024, 3, 31)), 21);
}

TEST(TradingHours, BarsStopAtABreakAndStartAgainAfterIt) {
  const auto calendar = calendar_with(kHongKong);
  const Date monday = make_date(2024, 3, 11);
  EXPECT_THAT(ends_of_slices(calendar, {60min}, monday),
              ElementsAre("10:30:00", "11:30:00", "12:00:00", "14:00:00", "15:00:00", "16:00:00"));
  EXPECT_THAT(ends_of_slices(calendar, {.bar_length = 60min, .origin = BarGrid::Origin::clock}, monday),
              ElementsAre("10:00:00", "11:00:00", "12:00:00", "14:00:00", "15:00:00", "16:00:00"));
  EXPECT_THAT(ends_of_slices(calendar, {60min}, make_date(2024, 12, 24)),
              ElementsAre("10:30:00", "11:30:00", "12:00:00"));
  EXPECT_EQ(ends_of_slices(calendar, {}, monday).size(), 30 + 36);
}

TEST(TradingHours, ADayThatRunsToMidnightKeepsItsDate) {
  const auto calendar = calendar_with("open = 00:00:00\nclose = 00:00:00\n");
  EXPECT_THAT(ends_of_slices(calendar, {240min}, make_date(2024, 3, 11)),
              ElementsAre("04:00:00", "08:00:00", "12:00:00", "16:00:00", "20:00:00", "23:59:59"));
  const Session tuesday = calendar.session_from(make_date(2024, 3, 12));
  EXPECT_EQ(calendar.within_its_day(tuesday.open), tuesday.open - 1s);
  EXPECT_EQ(calendar.within_its_day(tuesday.open + 5min), tuesday.open + 5min);
}

TEST(TradingHours, ThatCannotBeAreRefusedWithTheirLine) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"weekdays = []", ":6: weekdays must list at least one day"},
      {"weekdays = ['Sun']", ":6: weekdays must list days such as"},
      {"breaks = [12:00:00]", ":6: breaks must list tables"},
      {"breaks = [{ start = 09:00:00, end = 10:00:00 }]", ":6: start must be after the open"},
      {"breaks = [{ start = 13:00:00, end = 12:00:00 }]", ":6: end must be after the break's start"}};
  for (const auto& fault : faults) {
    EXPECT_THAT(
        test::input_error_of([&] { calendar_with("open = 09:30:00\nclose = 16:00:00\n" + fault.first); }),
        HasSubstr(fault.second));
  }
}

}  // namespace
}  // namespace indaba::market
