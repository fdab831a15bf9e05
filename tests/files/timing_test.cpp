// What must be inferred from the whole file, or else asked for.

#include <gmock/gmock.h>

#include "reading.hpp"

namespace indaba::test {
namespace {

using testing::AllOf;
using testing::EndsWith;
using testing::HasSubstr;
using testing::StartsWith;

constexpr int kOpenMinute = 9 * 60;
constexpr int kAuctionMinute = 16 * 60 + 50;

std::string two_digits(int value) { return std::to_string(100 + value).substr(1); }

/// One day's bars, stamped from `first` to `last` minutes after midnight. The nth closes at 1000 + n.
std::string bar_rows(int first, int last, int step = 5, const std::string& offset = "", int volume = 10) {
  std::string text;
  for (int minute = first; minute <= last; minute += step) {
    text.append("2018-03-16 ").append(two_digits(minute / 60)).append(":").append(two_digits(minute % 60));
    text.append(offset).append(",NPN,1000,2000,1000,").append(std::to_string(1000 + (minute - first) / step));
    text.append(",").append(std::to_string(volume)).append("\n");
  }
  return text;
}

Imported import_bars(const std::string& rows, const Overrides& overrides = {}) {
  return import_text("Timestamp,Ticker,Open,High,Low,Close,Volume\n" + rows, overrides);
}

auto is_the_whole_day() {
  return AllOf(StartsWith("2018-03-16T09:05:00+02:00,NPN,1000,2000,1000,1000,10\n"),
               EndsWith("2018-03-16T16:50:00+02:00,NPN,1000,2000,1000,1093,10\n"));
}

TEST(StampsAndZones, AreInferredFromTheSessionsEdges) {
  for (const int to_end : {0, 5}) {
    for (const int to_local : {0, 120}) {
      const auto imported =
          import_bars(bar_rows(kOpenMinute + 5 - to_end - to_local, kAuctionMinute - to_end - to_local));
      EXPECT_THAT(imported.rows, is_the_whole_day());
      EXPECT_THAT(imported.summary, AllOf(HasSubstr(to_end == 0 ? "mark the end" : "mark the start"),
                                          HasSubstr(to_local == 0 ? "the exchange's zone" : "in UTC")));
    }
  }
}

TEST(StampsAndZones, AreInferredHoweverLongTheBarsThatTheyAreJoinedInto) {
  EXPECT_THAT(import_bars(bar_rows(kOpenMinute, kAuctionMinute - 5), {"market.bar_minutes=120"}).rows,
              StartsWith("2018-03-16T11:00:00+02:00,NPN,1000,2000,1000,1023,240\n"));
}

TEST(StampsAndZones, StartsUnderTheCanonicalHeaderAreNotTakenForEnds) {
  const std::string header = "time,symbol,open,high,low,close,volume\n";
  EXPECT_THAT(import_text(header + bar_rows(kOpenMinute, kAuctionMinute - 5, 5, "+02:00")).rows,
              is_the_whole_day());
  EXPECT_THAT(import_text(header + bar_rows(kOpenMinute, 600, 5, "+02:00")).rows,
              HasSubstr("set data.stamp"));
  EXPECT_THAT(import_text(header + bar_rows(600, kAuctionMinute - 5, 5, "+02:00")).rows,
              StartsWith("2018-03-16T10:00"));
}

TEST(StampsAndZones, WithExtendedHoursTheOpeningVolumeTells) {
  for (const int to_end : {0, 5}) {
    const auto imported = import_bars(bar_rows(8 * 60, kOpenMinute - to_end, 5, "", 1) +
                                      bar_rows(kOpenMinute + 5 - to_end, 17 * 60 - to_end) +
                                      bar_rows(17 * 60 + 5 - to_end, 18 * 60, 5, "", 1));
    EXPECT_THAT(imported.rows, StartsWith("2018-03-16T09:05:00+02:00,NPN,1000,2000,1000,1000,10\n"));
    EXPECT_THAT(imported.summary, HasSubstr("rows outside trading hours, in no bar: 25"));
  }
}

TEST(StampsAndZones, TheKeyIsNamedWhereTheFileCannotTell) {
  const std::string midday = bar_rows(11 * 60, 12 * 60);
  EXPECT_THAT(import_bars(midday).rows, HasSubstr("set data.timezone"));
  EXPECT_THAT(import_bars(midday, {"data.timezone=UTC"}).rows, HasSubstr("set data.stamp"));
  EXPECT_THAT(import_bars(midday, {"data.timezone=UTC", "data.stamp=start"}).rows,
              StartsWith("2018-03-16T13:05"));
  EXPECT_THAT(import_bars(bar_rows(kOpenMinute, kAuctionMinute)).rows, HasSubstr("set data.stamp"));
  EXPECT_THAT(import_bars(bar_rows(kOpenMinute, 15 * 60)).rows, HasSubstr("both in its own time and in UTC"));
}

TEST(StampsAndZones, AThinStockThatMissesTheOpenProvesNothing) {
  const std::string thin = bar_rows(kOpenMinute + 5, kOpenMinute + 10) + bar_rows(10 * 60, 14 * 60, 35);
  EXPECT_THAT(import_bars(thin).rows, HasSubstr("set data.stamp"));
}

TEST(StampsAndZones, AThirdZoneIsNotTakenForExtendedHours) {
  const std::string berlin = bar_rows(kOpenMinute + 5 - 60, kAuctionMinute - 60);
  EXPECT_THAT(import_bars(berlin).rows, HasSubstr("set data.timezone"));
  EXPECT_THAT(import_bars(berlin, {"data.timezone=Europe/Berlin"}).rows, is_the_whole_day());
}

TEST(StampsAndZones, AnotherExchangesHoursAreRefused) {
  EXPECT_THAT(import_bars(bar_rows(9 * 60 + 35, 16 * 60, 5, "-04:00")).rows,
              HasSubstr("outside the hours of XJSE; check market.calendar"));
}

TEST(StampsAndZones, ASettingThatTheRowsContradictIsObeyedWithAWarning) {
  const auto imported = import_bars(bar_rows(kOpenMinute, kAuctionMinute - 5), {"data.stamp=end"});
  EXPECT_THAT(imported.rows, StartsWith("2018-03-16T09:05:00+02:00,NPN,1000,2000,1000,1001,10\n"));
  EXPECT_THAT(imported.summary, HasSubstr("look stamped at each bar's start"));
}

TEST(StampsAndZones, DateAndTimeMayHaveAColumnEach) {
  const std::string rows = replaced(bar_rows(kOpenMinute, kAuctionMinute - 5), " ", ",");
  const std::string header = "Date,Time,Ticker,Open,High,Low,Close,Volume\n";
  for (const auto& text : {rows, header + rows, header + replaced(rows, ":", "")}) {
    EXPECT_THAT(import_text(text).rows, is_the_whole_day());
  }
}

TEST(StampsAndZones, DaysStampedInTheEveningNeedAZone) {
  const std::string text = "Date,Close\n2018-03-15 22:00:00,7\n";
  EXPECT_THAT(import_text(text).rows, HasSubstr("set data.timezone"));
  EXPECT_THAT(import_text(text, {"data.timezone=UTC"}).rows, StartsWith("2018-03-16,"));
}

TEST(BarLengths, FinerBarsAreJoinedAndCoarserOnesRefused) {
  EXPECT_THAT(import_bars(bar_rows(kOpenMinute, kAuctionMinute - 1, 1)).rows,
              StartsWith("2018-03-16T09:05:00+02:00,NPN,1000,2000,1000,1004,50\n"
                         "2018-03-16T09:10:00+02:00,NPN,1000,2000,1000,1009,50\n"));
  for (const int step : {2, 15}) {
    EXPECT_THAT(import_bars(bar_rows(kOpenMinute, kAuctionMinute - 1, step)).rows,
                HasSubstr("set market.bar_minutes"));
  }
}

TEST(Trades, BecomeBarsInTheOrderInWhichTheyHappened) {
  const std::vector<std::string> rows{"2018-03-16 09:00:00,TRADE,100,1\n", "2018-03-16 09:02:10,BID,1,500\n",
                                      "2018-03-16 09:04:59,TRADE,104,2\n",
                                      "2018-03-16 09:04:59,TRADE,102,3\n",
                                      "2018-03-16 09:05:00,TRADE,105,4\n"};
  std::string oldest_first;
  std::string newest_first;
  for (const auto& row : rows) {
    oldest_first += row;
    newest_first.insert(0, row);
  }
  for (const auto& text : {oldest_first, newest_first}) {
    EXPECT_EQ(
        import_text("time,type,price,size\n" + text).rows,
        "2018-03-16T09:05:00+02:00,NPN,100,104,100,102,6\n2018-03-16T09:10:00+02:00,NPN,105,105,105,105,4\n");
  }
  EXPECT_THAT(import_text("time,type,value,size\n" + oldest_first).rows,
              HasSubstr(",NPN,100,104,100,102,6\n"));
}

TEST(DateOrders, AreSettledByAnyLaterDateOrByWeekends) {
  const auto by_later_date = import_text("Date,Close\n02/03/2018,7\n13/03/2018,7\n");
  EXPECT_THAT(by_later_date.rows, StartsWith("2018-03-02"));
  EXPECT_THAT(by_later_date.summary, HasSubstr("dates are day-month-year"));
  // The third of February was a Saturday.
  const auto by_weekend = import_text("Date,Close\n03/01/2018,7\n03/02/2018,7\n");
  EXPECT_THAT(by_weekend.rows, StartsWith("2018-03-01"));
  EXPECT_THAT(by_weekend.summary, HasSubstr("dates are month-day-year"));
}

TEST(DateOrders, TheKeyIsNamedWhereTheFileCannotTell) {
  const std::string text = "Date,Close\n01/02/2018,7\n";
  EXPECT_THAT(import_text(text).rows,
              AllOf(HasSubstr(":2: \"01/02/2018\""), HasSubstr("set data.date_order")));
  EXPECT_THAT(import_text(text, {"data.date_order=mdy"}).rows, StartsWith("2018-01-02"));
  EXPECT_THAT(import_text(text, {"data.date_order=dmy"}).rows, StartsWith("2018-02-01"));
  EXPECT_THAT(import_text("Date,Close\n13/03/2018,7\n03/14/2018,7\n").rows,
              HasSubstr(":3: \"03/14/2018\" does not have the order"));
}

TEST(DecimalMarks, AreSettledByAnyNumberOrByVolumes) {
  const auto by_later_number = import_text("Date;Close\n2018-03-15;1,234\n2018-03-16;1,25\n");
  EXPECT_THAT(by_later_number.rows, StartsWith("2018-03-15,NPN,1.234,"));
  EXPECT_THAT(by_later_number.summary, HasSubstr("decimal comma"));
  EXPECT_EQ(import_text("Date;Close;Volume\n2018-03-15;1.234;5.678\n").rows,
            "2018-03-15,NPN,1234,1234,1234,1234,5678\n");
  EXPECT_THAT(import_text("Date,Close\n2018-03-15,1.234\n").rows, StartsWith("2018-03-15,NPN,1.234,"));
}

TEST(DecimalMarks, TheKeyIsNamedWhereTheFileCannotTell) {
  const std::string text = "Date;Close\n2018-03-15;1,234\n";
  EXPECT_THAT(import_text(text).rows, AllOf(HasSubstr(":2: \"1,234\""), HasSubstr("set data.decimal")));
  EXPECT_THAT(import_text(text, {"data.decimal=point"}).rows, StartsWith("2018-03-15,NPN,1234,"));
  EXPECT_THAT(import_text(text, {"data.decimal=comma"}).rows, StartsWith("2018-03-15,NPN,1.234,"));
}

}  // namespace
}  // namespace indaba::test
