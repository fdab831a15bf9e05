#include "market/calendar.hpp"

#include <gmock/gmock.h>

#include "config/config.hpp"

namespace indaba::market {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;

std::vector<std::string> weekday_closures(const Calendar& calendar, int year) {
  std::vector<std::string> days;
  for (Date day = make_date(year, 1, 1); day <= make_date(year, 12, 31); day += std::chrono::days{1}) {
    const bool weekday = std::chrono::weekday{day}.iso_encoding() <= 5;
    if (weekday && !calendar.is_trading_day(day)) days.push_back(format_date(day).substr(5));
  }
  return days;
}

std::string close_on(const Calendar& calendar, Date date) {
  return calendar.zone().format(calendar.session(date).value().close);
}

int window_bars(const Session& session) {
  int bars = 0;
  for (auto end = session.open + 5min; end <= session.close; end += 5min) {
    bars += BarGrid{}.in_window(session, end) ? 1 : 0;
  }
  return bars;
}

TEST(Calendar, JseHasThePublishedNumberOfTradingDaysEachYear) {
  const auto jse = config::load_calendar({"XJSE"});
  std::vector<int> counts;
  for (int year = 2005; year <= 2027; ++year) {
    counts.push_back(jse.trading_days(make_date(year, 1, 1), make_date(year, 12, 31)));
  }
  EXPECT_THAT(counts, testing::ElementsAreArray({251, 248, 250, 251, 250, 251, 249, 250, 250, 249, 251, 249,
                                                 249, 250, 249, 252, 250, 250, 248, 250, 250, 250, 251}));
}

TEST(Calendar, JseMovesSundayHolidaysAndLosesSaturdayOnes) {
  const auto jse = config::load_calendar({"XJSE"});
  EXPECT_THAT(weekday_closures(jse, 2026), ElementsAre("01-01", "04-03", "04-06", "04-27", "05-01", "06-16",
                                                       "08-10", "09-24", "11-04", "12-16", "12-25"));
  EXPECT_THAT(weekday_closures(jse, 2027), ElementsAre("01-01", "03-22", "03-26", "03-29", "04-27", "06-16",
                                                       "08-09", "09-24", "12-16", "12-27"));
}

TEST(Calendar, JseClosesAtNoonBeforeChristmasAndNewYear) {
  const auto jse = config::load_calendar({"XJSE"});
  EXPECT_EQ(close_on(jse, make_date(2017, 12, 21)), "2017-12-21T17:00:00+02:00");
  EXPECT_EQ(close_on(jse, make_date(2017, 12, 22)), "2017-12-22T12:00:00+02:00");
  EXPECT_EQ(close_on(jse, make_date(2017, 12, 29)), "2017-12-29T12:00:00+02:00");
}

TEST(Calendar, NewYorkKeepsItsHolidays) {
  const auto nyse = config::load_calendar({"XNYS"});
  EXPECT_THAT(weekday_closures(nyse, 2025), ElementsAre("01-01", "01-09", "01-20", "02-17", "04-18", "05-26",
                                                        "06-19", "07-04", "09-01", "11-27", "12-25"));
  EXPECT_THAT(weekday_closures(nyse, 2021),
              ElementsAre("01-01", "01-18", "02-15", "04-02", "05-31", "07-05", "09-06", "11-25", "12-24"));
}

TEST(Calendar, NewYorkFollowsDaylightSavingAndHalfDays) {
  const auto nyse = config::load_calendar({"XNYS"});
  EXPECT_EQ(close_on(nyse, make_date(2025, 10, 31)), "2025-10-31T16:00:00-04:00");
  EXPECT_EQ(close_on(nyse, make_date(2025, 11, 3)), "2025-11-03T16:00:00-05:00");
  EXPECT_EQ(close_on(nyse, make_date(2025, 11, 28)), "2025-11-28T13:00:00-05:00");
  EXPECT_EQ(close_on(nyse, make_date(2050, 6, 1)), "2050-06-01T16:00:00-04:00");
}

TEST(BarGrid, WindowHas88BarsInJohannesburgAnd72InNewYork) {
  EXPECT_EQ(window_bars(config::load_calendar({"XJSE"}).session_from(make_date(2018, 3, 16))), 88);
  const auto nyse = config::load_calendar({"XNYS"});
  EXPECT_EQ(window_bars(nyse.session_from(make_date(2025, 7, 2))), 72);
  EXPECT_EQ(window_bars(nyse.session_from(make_date(2025, 7, 3))), 36);
}

TEST(Time, ReadsOnlyRealDatesAndTimes) {
  EXPECT_EQ(parse_time("2018-03-16T09:15:00+02:00"), Timestamp{1'521'184'500s});
  EXPECT_EQ(parse_time("2018-03-16T07:15:00Z"), Timestamp{1'521'184'500s});
  EXPECT_FALSE(parse_time("2018-03-16T09:15:00"));
  EXPECT_FALSE(parse_time("2018-03-16T24:15:00Z"));
  EXPECT_FALSE(parse_date("2018-02-30"));
}

}  // namespace
}  // namespace indaba::market
