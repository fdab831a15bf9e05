#include "vendors/replies.hpp"

#include <gmock/gmock.h>

#include "config/config.hpp"
#include "support/files.hpp"
#include "transport/feed_error.hpp"
#include "vendors/sampler.hpp"

namespace indaba::feeds {
namespace {

using namespace std::chrono_literals;
using market::Bar;
using market::CorporateAction;
using market::make_date;
using testing::ElementsAre;

market::Timestamp utc(const std::string& time) { return market::parse_time(time + "Z").value(); }

class Recorded : public testing::Test {
 protected:
  void SetUp() override {
    if (!test::outside_file("feeds/yahoo/AAPL_1m_day.json"))
      GTEST_SKIP() << "the vendors' recorded replies are not here";
  }

  static std::string reply(const std::string& name) {
    return test::read_file(test::outside_file("feeds/" + name + ".json").value());
  }
  static YahooChart chart(const std::string& name, std::string_view interval) {
    return read_yahoo_chart(reply("yahoo/" + name), interval, config::load_time_zone("America/New_York"));
  }
};

TEST_F(Recorded, YahooBarsLoseTheirNullsAndTheLastPriceRow) {
  const auto day = chart("AAPL_1m_day", "1m").rows;
  EXPECT_EQ(day.size(), 390 - 1);  // One minute is null.
  EXPECT_EQ(day.back().start, utc("2024-10-02T19:59:00"));
  EXPECT_EQ(chart("USDGBP_1m_nulls", "1m").rows.size(), 199 - 61);
  EXPECT_THAT(chart("AAPL_1m_empty_weekend", "1m").rows, testing::IsEmpty());
  EXPECT_EQ(chart("TSLA_30m_prepost", "30m").rows.at(0).start, utc("2021-11-22T09:00:00"));
  EXPECT_THROW(chart("TSLA_30m_prepost", "5m"), FeedError);
}

TEST_F(Recorded, YahooDaysAreRoundedAndBringTheirActions) {
  EXPECT_EQ(chart("OCDO.L_1d_pence", "1d").rows.at(0).bar, (Bar{1279.5, 1286.57, 1258, 1259.5, 728520}));
  EXPECT_EQ(chart("GS2C.DE_1d_last_row_trade_time", "1d").rows.at(4).bar.close, 19.948);
  const YahooChart apple = chart("AAPL_1d_split_dividend", "1d");
  EXPECT_EQ(apple.rows.at(0).bar.close, 129.04);
  EXPECT_THAT(apple.splits, ElementsAre(CorporateAction{make_date(2020, 8, 31), 0, 4, 0}));
  EXPECT_THAT(apple.dividends, ElementsAre(Dividend{make_date(2020, 11, 6), 0.205, ""}));
  EXPECT_EQ(chart("OCDO.L_1d_pence", "1d").unit, market::PriceUnit::parse("GBp"));
}

TEST_F(Recorded, EodhdRepliesParse) {
  EXPECT_EQ(read_eodhd_days(reply("eodhd/eod_MCD")).at(make_date(2023, 1, 10)),
            (Bar{266.98, 269.1, 266.96, 268.91, 1718400}));
  const Row minute = read_eodhd_bars(reply("eodhd/intraday_AAPL_1m")).at(5);
  EXPECT_EQ(minute.start, utc("2019-08-02T13:40:00"));
  EXPECT_EQ(minute.bar.high, 206.0916);
  EXPECT_EQ(read_eodhd_quotes(reply("eodhd/realtime_batch")).at("AAPL.US").day_volume, 64646917);
  EXPECT_EQ(read_eodhd_dividends(reply("eodhd/div_MCD")).at(3),
            (Dividend{make_date(2022, 11, 30), 1.52, "USD"}));
  EXPECT_THAT(read_eodhd_splits(reply("eodhd/splits_AAPL")),
              ElementsAre(CorporateAction{make_date(2020, 8, 31), 0, 4, 0}));
}

TEST_F(Recorded, AlpacaPagesParse) {
  const auto page = [](const std::string& name) { return read_alpaca_page(reply("alpaca/bars_" + name)); };
  EXPECT_EQ(page("META_1Day_page1").rows.at("META").at(1).bar, (Bar{194.28, 199.45, 183.68, 184, 23458984}));
  EXPECT_THAT(page("META_1Day_page1").next_token, testing::StartsWith("TUVUQXx"));
  EXPECT_EQ(page("META_1Day_page2").rows.at("META").at(0).start, utc("2022-06-10T04:00:00"));
  EXPECT_EQ(page("multi_1Day").rows.at("NIO").at(2).bar.close, 37.71);
  EXPECT_EQ(page("AMZN_15Min").rows.at("AMZN").size(), 5);
  EXPECT_EQ(page("AMZN_15Min").next_token, "");
}

TEST(Replies, OfTheWrongShapeAreErrorsAndNeverEmptyData) {
  const market::TimeZone zone;
  for (const std::string body :
       {"", "null", "{}", "[1]", "[{}]x", R"({"chart": {"result": null}})", "1e999"}) {
    EXPECT_THROW(read_yahoo_chart(body, "5m", zone), FeedError) << body;
    EXPECT_THROW(read_eodhd_days(body), FeedError) << body;
    EXPECT_THROW(read_eodhd_bars(body), FeedError) << body;
    EXPECT_THROW(read_eodhd_quotes(body), FeedError) << body;
    EXPECT_THROW(read_eodhd_splits(body), FeedError) << body;
    EXPECT_THROW(read_alpaca_page(body), FeedError) << body;
    EXPECT_THROW(read_alpaca_message(body), FeedError) << body;
  }
  EXPECT_THROW(read_eodhd_splits(R"([{"date": "2020-01-01", "split": "4/0"}])"), FeedError);
}

TEST(Sampling, TakesTheRiseInVolumeButNotAcrossAGap) {
  const market::Timestamp open = utc("2024-03-08T07:00:00");
  const market::Session session{make_date(2024, 3, 8), open, open + 8h, open + 8h};
  Sampler sampler;
  const auto volume = [&](std::chrono::minutes traded, double day_volume, std::chrono::minutes as_of) {
    const auto trade = sampler.take(0, {open + traded, 100, day_volume}, session, open + as_of, 7min);
    return trade ? trade->bar.volume : -1;
  };
  EXPECT_EQ(volume(-16h, 9000, 1min), -1);
  EXPECT_EQ(volume(1min, 300, 2min), 300);
  EXPECT_EQ(volume(1min, 300, 8min), -1);
  EXPECT_EQ(volume(12min, 500, 13min), 200);
  EXPECT_EQ(volume(60min, 4000, 61min), 0);
  EXPECT_EQ(volume(61min, 4010, 62min), 10);
}

}  // namespace
}  // namespace indaba::feeds
