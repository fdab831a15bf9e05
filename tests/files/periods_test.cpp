// Bars of any length, on any calendar.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "reading.hpp"

namespace indaba::test {
namespace {

using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Not;
using testing::StartsWith;

using Texts = std::vector<std::string>;

/// The nth row closes at 100 + n.
std::string file_of(const Texts& stamps) {
  std::string text = "Date,Open,High,Low,Close,Volume\n";
  int close = 100;
  for (const auto& stamp : stamps) text += fmt::format("{0},{1},{1},{1},{1},5\n", stamp, ++close);
  return text;
}

/// Each row's stamp from `start` on, and its close.
Texts rows_of(const Imported& imported, std::size_t start, std::size_t size) {
  Texts rows;
  std::istringstream lines{imported.rows};
  for (std::string line; std::getline(lines, line);) {
    const std::size_t symbol = line.find(",NPN,");
    if (symbol == std::string::npos) return {imported.rows};
    rows.push_back(line.substr(start, size) + " " + line.substr(line.rfind(',') - 3, 3));
  }
  return rows;
}

Texts days_of(const Texts& stamps, const Overrides& overrides = {}) {
  return rows_of(import_text(file_of(stamps), overrides), 5, 5);
}

Texts hours_of(const Texts& clocks, const std::string& offset, Overrides overrides) {
  Texts stamps;
  for (const auto& clock : clocks) stamps.push_back(fmt::format("2024-02-12 {}{}", clock, offset));
  overrides.emplace_back("market.bar_minutes=60");
  return rows_of(import_text(file_of(stamps), overrides), 11, 5);
}

TEST(LongBars, WeeksAreDatedByTheirLastTradingDayHoweverTheyAreStamped) {
  // Good Friday was the 30th of March, and the Monday after was a holiday too.
  const std::vector<Texts> stampings{{"2018-03-16", "2018-03-23", "2018-03-30", "2018-04-06"},
                                     {"2018-03-16", "2018-03-23", "2018-03-29", "2018-04-06"},
                                     {"2018-03-17", "2018-03-24", "2018-03-31", "2018-04-07"},
                                     {"2018-03-12", "2018-03-19", "2018-03-26", "2018-04-02"},
                                     {"2018-03-12", "2018-03-19", "2018-03-26", "2018-04-03"},
                                     {"2018-03-12", "2018-03-19", "2018-03-26", "2018-04-02", "2018-04-04"},
                                     {"2018-03-11", "2018-03-18", "2018-03-25", "2018-04-01"}};
  const auto weeks = ElementsAre("03-16 101", "03-23 102", "03-29 103", "04-06 104");
  for (const auto& stamps : stampings) {
    EXPECT_THAT(days_of(stamps), weeks) << stamps.back();
    EXPECT_THAT(import_text(file_of(stamps)).summary,
                AllOf(HasSubstr("the bars are weekly"), Not(HasSubstr("warning"))));
  }
  EXPECT_THAT(days_of({"2018-03-18", "2018-03-25", "2018-04-01", "2018-04-08"}, {"data.stamp=end"}), weeks);
}

TEST(LongBars, AGuessAtAWeeksStampIsNotTrustedBesideOtherDates) {
  const TempDir folder;
  const std::string sundays = file_of({"2018-03-18", "2018-03-25", "2018-04-01", "2018-04-08"});
  const std::string fridays = file_of({"2018-03-16", "2018-03-23", "2018-03-29", "2018-04-06"});
  for (const auto& [key, text] : {std::pair{"data.signals", "date,symbol,news\n2018-03-20,NPN,1\n"},
                                  {"universe.members", "symbol,from,to\nNPN,2018-03-20,\n"}}) {
    const auto other = fmt::format("{}={}", key, folder.write("other.csv", text).string());
    EXPECT_THAT(import_text(sundays, {other}).rows,
                HasSubstr(fmt::format("let {} see the future; set data.stamp", key)));
    EXPECT_THAT(import_text(sundays, {other, "data.stamp=end"}).rows, testing::StartsWith("2018-03-16,NPN"));
    EXPECT_THAT(import_text(fridays, {other}).rows, testing::StartsWith("2018-03-16,NPN"));
  }
  EXPECT_THAT(import_text(sundays, {R"(universe.member_dates=["NPN 2018-03-20.."])"}).rows,
              HasSubstr("see the future"));
  const auto actions = folder.write("actions.csv", "date,symbol,dividend\n2018-03-20,NPN,1\n");
  EXPECT_THAT(import_text(sundays, {"data.actions=" + actions.string()}).summary, HasSubstr("a week early"));
}

TEST(LongBars, MonthsAreToo) {
  for (const Texts& stamps : {Texts{"2018-01-01", "2018-02-01", "2018-03-01", "2018-04-01"},
                              Texts{"2018-01-02", "2018-02-01", "2018-03-01", "2018-04-03"},
                              Texts{"2018-01-31", "2018-02-28", "2018-03-31", "2018-04-30"},
                              Texts{"2018-01", "2018-02", "2018-03", "2018-04"},
                              Texts{"Jan 2018", "Feb 2018", "Mar 2018", "Apr 2018"}}) {
    EXPECT_THAT(days_of(stamps), ElementsAre("01-31 101", "02-28 102", "03-29 103", "04-30 104"))
        << stamps[0];
  }
}

TEST(LongBars, AStockThatSeldomTradesKeepsItsDays) {
  EXPECT_THAT(days_of({"2018-02-05", "2018-02-13", "2018-02-22", "2018-02-28"}),
              ElementsAre("02-05 101", "02-13 102", "02-22 103", "02-28 104"));
}

TEST(OddBars, TheLastOneStopsAtTheClose) {
  for (const Texts& clocks : {Texts{"09:30", "10:30", "11:30", "12:30", "13:30", "14:30", "15:30"},
                              Texts{"10:30", "11:30", "12:30", "13:30", "14:30", "15:30", "16:00"},
                              Texts{"10:30", "11:30", "12:30", "13:30", "14:30", "15:30", "16:30"}}) {
    for (const auto* offset : {"-05:00", ""}) {
      EXPECT_THAT(hours_of(clocks, offset, {"market.calendar=XNYS"}),
                  ElementsAre("10:30 101", "11:30 102", "12:30 103", "13:30 104", "14:30 105", "15:30 106",
                              "16:00 107"))
          << clocks.back() << offset;
    }
  }
}

TEST(OddBars, OneThatHoldsTradesFromAfterTheCloseIsNotTheClose) {
  const Texts clocks{"09:30", "10:30", "11:30", "12:30", "13:30", "14:30", "15:30", "16:30", "17:30"};
  EXPECT_EQ(hours_of(clocks, "-05:00", {"market.calendar=XNYS", "data.stamp=start"}).back(), "15:30 106");
}

TEST(OddBars, ThoseOnTheClockKeepTheirOwnTimes) {
  for (const Texts& clocks : {Texts{"09:00", "10:00", "11:00", "12:00", "13:00", "14:00", "15:00"},
                              Texts{"09:30", "10:00", "11:00", "12:00", "13:00", "14:00", "15:00"},
                              Texts{"10:00", "11:00", "12:00", "13:00", "14:00", "15:00", "16:00"}}) {
    for (const auto* offset : {"-05:00", ""}) {
      EXPECT_THAT(hours_of(clocks, offset, {"market.calendar=XNYS"}),
                  ElementsAre("10:00 101", "11:00 102", "12:00 103", "13:00 104", "14:00 105", "15:00 106",
                              "16:00 107"))
          << clocks.front() << offset;
    }
  }
}

TEST(Calendars, BarsStopAtLunchAndAtMidnight) {
  const TempDir folder;
  const std::string start = "version = 1\nname = 'X'\ntimezone = 'UTC'\n";
  const auto lunch = folder.write(
      "lunch.toml",
      start + "open = 09:30:00\nclose = 16:00:00\nbreaks = [{ start = 12:00:00, end = 13:00:00 }]");
  EXPECT_THAT(hours_of({"09:30", "10:30", "11:30", "13:00", "14:00", "15:00"}, "Z",
                       {"market.calendar=" + lunch.string()}),
              ElementsAre("10:30 101", "11:30 102", "12:00 103", "14:00 104", "15:00 105", "16:00 106"));

  const Overrides all_day{
      "market.calendar=" + folder.write("all.toml", start + "open = 00:00:00\nclose = 00:00:00").string(),
      "market.bar_minutes=240"};
  Texts stamps;
  for (int hour = 0; hour < 24; hour += 4) stamps.push_back(fmt::format("2024-02-12 {:02}:00", hour));
  const auto by_starts = import_text(file_of(stamps), all_day);
  EXPECT_THAT(by_starts.rows, AllOf(StartsWith("2024-02-12T04:00:00+00:00,NPN,101,"),
                                    HasSubstr("12T23:59:59+00:00,NPN,106,")));
  EXPECT_EQ(import_text("time,symbol,open,high,low,close,volume\n" + by_starts.rows, all_day).rows,
            by_starts.rows);
  stamps.emplace_back("2024-02-13 00:00");
  EXPECT_THAT(import_text(file_of(stamps), all_day).rows, HasSubstr("set data.stamp"));
  stamps.erase(stamps.begin());
  EXPECT_EQ(import_text(file_of(stamps), all_day).rows, by_starts.rows);
}

TEST(Calendars, TheDataMayGiveTheTradingDays) {
  const Texts stamps{"2018-03-29", "2018-03-30", "2018-04-01", "2018-04-05"};
  EXPECT_THAT(days_of(stamps, {"market.calendar=data"}),
              ElementsAre("03-29 101", "03-30 102", "04-01 103", "04-05 104"));
  EXPECT_THAT(import_text(file_of(stamps), {"market.calendar=data"}).summary, Not(HasSubstr("warning")));
  EXPECT_THAT(import_text(file_of({"2018-03-29 10:00", "2018-03-29 10:05"}), {"market.calendar=data"}).rows,
              HasSubstr("serves daily data alone"));
}

TEST(Calendars, ThatTheRowsDoNotFitAreTheFirstThingSaid) {
  const auto first_line = [](const std::string& text) { return text.substr(0, text.find('\n')); };
  EXPECT_THAT(first_line(import_text(file_of({"2018-03-29", "2018-03-30", "2018-04-01"})).summary),
              AllOf(HasSubstr("trades on 2 days when XJSE is shut"), HasSubstr("market.calendar")));

  // New York, with its extended hours.
  std::string text = "Date,Close,Volume\n";
  for (int minute = 4 * 60; minute < 20 * 60; minute += 5)
    text += fmt::format("2024-02-12 {:02}:{:02},100,{}\n", minute / 60, minute % 60,
                        minute >= 570 && minute < 960 ? 500 : 5);
  const std::string error = import_text(text).rows;
  EXPECT_LT(error.find("market.calendar"), error.find("data.stamp")) << error;
  EXPECT_THAT(first_line(import_text(text, {"data.stamp=start"}).summary), HasSubstr("market.calendar"));
  EXPECT_THAT(import_text(text, {"market.calendar=XNYS"}).summary,
              AllOf(HasSubstr("inferred"), Not(HasSubstr("market.calendar"))));
}

}  // namespace
}  // namespace indaba::test
