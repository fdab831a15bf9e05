#include "vendors/yahoo_prices.hpp"

#include <gmock/gmock.h>

namespace indaba::feeds {
namespace {

using testing::ElementsAre;

const market::Date kFirstDay = market::make_date(2024, 3, 4);
const market::PriceUnit kCents{"ZAc", "ZAR", 100};

market::Date day(int number) { return kFirstDay + std::chrono::days{number}; }

YahooChart chart_of(const std::vector<double>& closes, Actions splits = {}) {
  YahooChart chart{.splits = std::move(splits)};
  for (int i = 0; const double close : closes)
    chart.rows.push_back({day(i++), market::Bar::flat(close, 1000)});
  return chart;
}

std::vector<double> closes_of(const YahooChart& chart) {
  std::vector<double> closes;
  closes.reserve(chart.rows.size());
  for (const Row& row : chart.rows) closes.push_back(row.bar.close);
  return closes;
}

std::vector<double> as_traded(const std::vector<double>& closes, Actions splits, LastClose last = {}) {
  YahooChart chart = chart_of(closes, std::move(splits));
  undo_restatement(chart, last, kCents, market::TimeZone{});
  return closes_of(chart);
}

TEST(YahooRestatement, IsUndoneOnJustTheRowsThatShowIt) {
  const Actions split{{day(3), 0, 5}};
  for (const LastClose last : {LastClose{}, LastClose{day(-1), 495}}) {
    for (const std::vector<double>& sent : {std::vector<double>{100, 102, 98, 99},
                                            {500, 510, 490, 99},
                                            {500, 102, 98, 99},
                                            {100, 510, 98, 99}}) {
      EXPECT_THAT(as_traded(sent, split, last), ElementsAre(500, 510, 490, 99));
    }
  }
  EXPECT_THAT(as_traded({10, 11, 104}, {{day(2), 0, 0.1}}), ElementsAre(10, 11, 104));
  EXPECT_THAT(as_traded({600, 100, 300, 101}, {{day(2), 0, 2}, {day(3), 0, 3}}),
              ElementsAre(600, 600, 300, 101));
}

TEST(YahooRestatement, GoesByTheLastCloseWhileNoRowFollowsTheSplit) {
  const Actions split{{day(2), 0, 5}};
  EXPECT_THAT(as_traded({500, 510}, split, {day(-1), 495}), ElementsAre(500, 510));
  EXPECT_THAT(as_traded({100, 102}, split, {day(-1), 495}), ElementsAre(500, 510));
}

TEST(YahooRestatement, IsNotReadIntoACrashOrAFlipOfUnits) {
  EXPECT_THAT(as_traded({100, 60, 61, 62}, {{day(3), 0, 5}}), ElementsAre(500, 300, 305, 62));
  EXPECT_THAT(as_traded({100, 80, 81, 82}, {{day(3), 0, 1.25}}), ElementsAre(125, 100, 101.25, 82));
  EXPECT_THAT(as_traded({100, 1, 100, 100}, {{day(3), 0, 20}}), ElementsAre(2000, 20, 2000, 100));
}

TEST(YahooUnits, OfTheFirstRowsComeFromMostRowsOrFromTheRepliesOwnWord) {
  const auto converted = [](const std::vector<double>& closes, double last_price, const char* label = "ZAc") {
    YahooChart chart = chart_of(closes);
    chart.last_price = last_price;
    chart.unit = market::PriceUnit::parse(label);
    convert_to(kCents, chart, {});
    return closes_of(chart);
  };
  EXPECT_THAT(converted({35.35, 3501, 3520}, 0), ElementsAre(3535, 3501, 3520));
  EXPECT_THAT(converted({35.35, 35.01, 3520}, 3520), ElementsAre(3535, 3501, 3520));
  EXPECT_THAT(converted({353500, 3501, 3520}, 3520), ElementsAre(3535, 3501, 3520));
  EXPECT_THAT(converted({35.35, 35.01}, 35.01, "ZAR"), ElementsAre(3535, 3501));
  // Later flips are the mender's, and a crash is nobody's.
  EXPECT_THAT(converted({3535, 35.01, 35.2}, 3520), ElementsAre(3535, 35.01, 35.2));
  EXPECT_THAT(converted({3535, 106, 105}, 105), ElementsAre(3535, 106, 105));
}

}  // namespace
}  // namespace indaba::feeds
