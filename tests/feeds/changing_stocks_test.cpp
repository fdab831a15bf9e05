// Stocks that join, leave and are renamed in a live feed. The 7th of March 2024 is a Thursday.

#include "pushing.hpp"
#include "support/expect.hpp"

namespace indaba::feeds {
namespace {

using market::Quality;
using test::Stage;
using test::Words;
using test::operator+;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

const market::Date kSplitDay = market::make_date(2024, 3, 11);

std::string feed_of(const Words& symbols) {
  std::string list;
  for (const auto& symbol : symbols) list += (list.empty() ? "\"" : ", \"") + symbol + '"';
  return "feed.symbols=[" + list + "]";
}

/// Four days of history and three live ones, from the 13th. The first stock splits in two on `split_day`.
test::Play with_a_split(const std::string& kind, market::Date split_day) {
  const auto edit = [split_day](market::Observation& seen) {
    const market::Bar& b = seen.bar;
    if (seen.stock == 0 && seen.time > split_day)
      seen.bar = {b.open / 2, b.high / 2, b.low / 2, b.close / 2, b.volume};
    return true;
  };
  return {kind, "2024-03-07", 7, 4, edit, {{split_day, 0, 2, 0}}};
}

double close_in_file(const Stage& stage, std::size_t day, std::size_t stock) {
  return std::stod(test::read_csv(stage.folder / "daily.csv").at(4 * day + stock).at("close"));
}

class ChangingFeed : public testing::TestWithParam<std::string> {};

TEST_P(ChangingFeed, ListsANewStockWithItsHistoryAndCarriesADroppedOneFromTheNextOpen) {
  Stage stage(with_a_split(GetParam(), kSplitDay));
  stage.serve();
  const Words& s = stage.symbols;
  const Words before{feed_of({s[1], s[2], s[3]})};
  const Words after{feed_of({s[3], s[0], s[1]})};
  Rehearsal live;
  live.change_at(stage.at("2024-03-13T15:00"), {{s[0], s[1], s[3]}});
  live.run(stage.live("2024-03-13T14:30", "2024-03-14T10:32") + before);
  EXPECT_THAT(
      test::input_error_of([&] { live.run(stage.live("2024-03-14T10:32", "2024-03-14T11:00") + before); }),
      HasSubstr("indabad change"));
  live.run(stage.live("2024-03-14T23:00", "2024-03-14T23:30") + after);

  const auto opens = live.all<market::DayOpen>();
  const auto closes = live.all<market::DayClose>();
  ASSERT_EQ(closes.size(), 6) << live.logged;
  ASSERT_EQ(opens[5].listings.size(), 1);
  const market::Listing& listing = opens[5].listings[0];
  EXPECT_EQ(listing.symbol, s[0]);
  ASSERT_EQ(listing.history.size(), 4);  // As feed.history_days says: the 8th to the 13th.
  EXPECT_EQ(listing.history[0].bar.close, close_in_file(stage, 1, 0) / 2);
  EXPECT_EQ(listing.history[3].bar.close, close_in_file(stage, 4, 0));

  ASSERT_EQ(closes[4].stock_bars.size(), 3);
  EXPECT_EQ(closes[4].stock_bars[1].bar.close, close_in_file(stage, 4, 2));
  EXPECT_EQ(closes[5].stock_bars[1],
            (market::StockBar{market::Bar::flat(close_in_file(stage, 4, 2)), Quality::carried}));
  EXPECT_EQ(closes[5].stock_bars.at(3).bar.close, close_in_file(stage, 5, 0));
  EXPECT_EQ(live.counts["missing_close"], 0) << live.logged;
  EXPECT_THAT(live.logged, testing::Not(HasSubstr(s[2] + " for the bar ending 2024-03-14")));
  for (const auto& request : stage.requests())
    EXPECT_FALSE(request.time > stage.at("2024-03-14T00:00") && request.path.find(s[2]) != std::string::npos);
}

TEST_P(ChangingFeed, GivesTheSameStreamWhenTheChangeIsMetInABackFill) {
  Stage stage(with_a_split(GetParam(), market::make_date(2024, 3, 14)));
  stage.serve();
  const Words& s = stage.symbols;
  const auto closes_with = [&](const std::string& stopped, const std::string& restarted) {
    Rehearsal live;
    live.change_at(stage.at("2024-03-13T15:00"), {s});
    live.run(stage.live("2024-03-13T15:30", stopped) + Words{feed_of({s[1], s[2], s[3]})});
    live.run(stage.live(restarted, "2024-03-15T23:30"));
    return std::pair{live.all<market::DayOpen>(), live.all<market::DayClose>()};
  };
  const auto [opens, closes] = closes_with("2024-03-13T15:45", "2024-03-15T23:00");
  ASSERT_EQ(closes.size(), 7);
  // It splits on the very day that it joins.
  EXPECT_EQ(opens[5].listings.at(0).history.back().bar.close, close_in_file(stage, 4, 0) / 2);
  EXPECT_THAT(opens[5].adjustments, IsEmpty());
  EXPECT_TRUE(std::pair(opens, closes) == closes_with("2024-03-14T10:15", "2024-03-15T23:00"));
}

TEST_P(ChangingFeed, TakesAStockBackInItsOldPlaceWithTheSplitThatItMissed) {
  Stage stage(with_a_split(GetParam(), market::make_date(2024, 3, 14)));
  stage.serve();
  const Words& s = stage.symbols;
  Rehearsal live;
  live.change_at(stage.at("2024-03-13T15:00"), {{s[1], s[2], s[3]}});
  live.run(stage.live("2024-03-13T15:30", "2024-03-13T15:45"));
  live.change_at(stage.at("2024-03-14T10:00"), {s});
  live.run(stage.live("2024-03-14T09:00", "2024-03-14T10:45") + Words{feed_of({s[1], s[2], s[3]})});
  live.run(stage.live("2024-03-15T23:00", "2024-03-15T23:30"));

  const market::DayOpen back = live.all<market::DayOpen>().at(6);
  EXPECT_THAT(back.listings, IsEmpty());
  EXPECT_THAT(back.adjustments, ElementsAre(market::Adjustment{0, 2, 0, 0.5}));
  EXPECT_EQ(live.all<market::DayClose>().at(5).stock_bars[0].quality, Quality::carried);
  EXPECT_EQ(live.all<market::DayClose>().at(6).stock_bars[0].bar.close, close_in_file(stage, 6, 0));
}

INSTANTIATE_TEST_SUITE_P(Vendors, ChangingFeed, testing::Values("yahoo", "eodhd", "alpaca"),
                         [](const auto& test) { return test.param; });

std::string close_of(const std::string& symbol, int day, double price) {
  return fmt::format(R"("closes": [{{"symbol": "{}", "date": "2024-03-{:02}", "close": {}, "volume": 9}}])",
                     symbol, day, price);
}

TEST_F(Pushing, TakesANewStocksPastFromTheFilesAndTheSenderThroughARestart) {
  const std::string daily = file_for(
      "data.daily",
      "date,symbol,open,high,low,close,volume\n2024-03-05,ABC,20,20,20,20,1\n2024-03-06,AAA,99,99,99,99,1\n");
  start({daily});
  send(bar("AAA", "09:15:00", 100) + R"(, "complete_until": )" + at("09:15:00"));
  live.change({{"AAA", "ABC"}});
  EXPECT_THAT(send(close_of("ABC", 6, 21)), HasSubstr(R"("accepted":1)"));
  EXPECT_THAT(send(bar("ABC", "09:20:00", 22)), HasSubstr(R"("ignored":1)"));
  send(close_of("ABC", 7, 22));
  EXPECT_THAT(send(closes(7)), HasSubstr(R"("accepted":2)"));
  start({daily, feed_of({"ABC", "AAA"})});
  EXPECT_THAT(send(closes(8)), HasSubstr(R"("ignored":1)"));
  send(close_of("ABC", 8, 23));

  const market::DayOpen open = live.all<market::DayOpen>().back();
  std::vector<double> history;
  for (const auto& day : open.listings.at(0).history) history.push_back(day.bar.close);
  EXPECT_THAT(history, ElementsAre(20, 21, 22));
  const auto stock_bars = live.all<market::DayClose>().back().stock_bars;
  EXPECT_EQ(stock_bars.at(1).quality, Quality::carried);
  EXPECT_EQ(stock_bars.at(2).bar.close, 23);
}

TEST_F(Pushing, EarnsANewInterestRateFromTheLastOpenOn) {
  send(closes(7));
  live.change({{"AAA", "BBB"}, {.annual_percent = 36.5}});
  for (const int day : {8, 11}) send(closes(day));

  const auto opens = live.all<market::DayOpen>();
  EXPECT_NEAR(opens.at(1).riskfree_level / opens[0].riskfree_level, 1.001, 1e-12);
  EXPECT_NEAR(opens.at(2).riskfree_level / opens[1].riskfree_level, 1.003003001, 1e-12);
}

TEST_F(Pushing, RenamesAStockAtTheOpenAtWhichABacktestDoes) {
  const Words files{
      file_for("data.actions",
               "date,symbol,type,value\n2024-03-05,AAA,rename,NEW\n2024-03-05,OLD,rename,BBB\n"),
      file_for(
          "data.daily",
          "date,symbol,close\n2024-03-04,AAA,9\n2024-03-04,OLD,5\n2024-03-05,NEW,9\n2024-03-05,BBB,5\n")};
  start(files + Words{"feed.intraday=false"});
  send("\"id\": 1");

  EXPECT_TRUE(live.equals_backtest(files + Words{"universe.symbols=AAA,BBB"}));
  EXPECT_THAT(live.all<market::DayOpen>().at(0).renamings, IsEmpty());
  EXPECT_THAT(live.all<market::DayOpen>().at(1).renamings, ElementsAre(market::Renaming{0, "NEW"}));
}

TEST_F(Pushing, FollowsADeclaredRenameAndDelistingThroughRestarts) {
  const std::string actions = file_for(
      "data.actions", "date,symbol,type,value\n2024-03-08,AAA,rename,NEW\n2024-03-08,BBB,delist,40\n");
  start({actions});
  send(closes(7));
  for (const int day : {8, 11, 12}) {
    send(close_of("NEW", day, 101));
    send(close_of("BBB", day, 55));
    start({actions});
  }
  send("\"id\": 1");

  const auto opens = live.all<market::DayOpen>();
  ASSERT_EQ(opens.size(), 4);
  EXPECT_THAT(opens[1].renamings, ElementsAre(market::Renaming{0, "NEW"}));
  EXPECT_THAT(opens[3].renamings, IsEmpty());
  EXPECT_EQ(opens[1].adjustments.at(0).delisted_at, 40);
  const auto stock_bars = live.all<market::DayClose>().back().stock_bars;
  EXPECT_EQ(stock_bars[0].bar.close, 101);
  EXPECT_EQ(stock_bars[1], (market::StockBar{market::Bar::flat(50), Quality::carried}));
  EXPECT_THAT(test::input_error_of([&] { live.change({{"BBB", "NEW"}}); }), HasSubstr("keep AAA"));
}

}  // namespace
}  // namespace indaba::feeds
