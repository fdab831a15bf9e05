#include "pushing.hpp"

namespace indaba::feeds {
namespace {

using testing::HasSubstr;

TEST_F(Pushing, PublishesABarOnceEveryStockHasReportedAndNeverRewritesIt) {
  EXPECT_THAT(send(R"("id": 7, )" + bar("AAA", "09:15:00", 100)),
              testing::AllOf(HasSubstr(R"("id":7)"), HasSubstr(R"("accepted":1)")));
  EXPECT_THAT(send(bar("AAA", "09:15:00", 101)), HasSubstr(R"("corrected":1)"));
  EXPECT_THAT(live.all<market::Slice>(), testing::IsEmpty());
  EXPECT_THAT(send(bar("BBB", "09:15:00", 50)), HasSubstr(R"("published_until":)" + at("09:15:00")));
  EXPECT_THAT(send(bar("AAA", "09:15:00", 102)), HasSubstr(R"("revised":1)"));

  ASSERT_EQ(live.all<market::Slice>().size(), 1);
  EXPECT_EQ(live.all<market::Slice>()[0].stock_bars[0].bar.close, 101);
  EXPECT_EQ(live.counts["revised"], 1);
}

TEST_F(Pushing, KeepsAcknowledgedTradesOverARestartAndCountsEachOnce) {
  send(trade("09:10:00.25", 100, 0));
  send(trade("09:10:00.75", 104, 1));
  start();
  EXPECT_THAT(send(trade("09:10:00.75", 104, 1)), HasSubstr(R"("repeated":1)"));
  send(trade("09:14:59", 99, 0));
  send(R"("complete_until": )" + at("09:15:00"));

  ASSERT_EQ(live.all<market::Slice>().size(), 1);
  EXPECT_EQ(live.all<market::Slice>()[0].stock_bars[0].bar, (market::Bar{100, 104, 99, 99, 30}));
}

TEST_F(Pushing, WaitsForTheSenderToFinishABarThatARestartInterrupted) {
  send(bar("AAA", "09:15:00", 100));
  start();
  EXPECT_THAT(send(bar("BBB", "09:15:00", 50)), HasSubstr(R"("accepted":1)"));
  EXPECT_THAT(live.all<market::Slice>().at(0).stock_bars,
              testing::Each(testing::Property(&market::StockBar::traded, true)));
}

TEST_F(Pushing, AppliesASplitThatWasAnnouncedBeforeARestart) {
  send(R"("closes": [{"symbol": "AAA", "date": "2024-03-07", "close": 100, "volume": 9},
                     {"symbol": "BBB", "date": "2024-03-07", "close": 50, "volume": 9}],
          "actions": [{"symbol": "AAA", "date": "2024-03-08", "split": 4}])");
  start();
  send(
      R"("bars": [{"symbol": "AAA", "time": "2024-03-08T07:05:00Z", "close": 25, "volume": 1}], "complete_until": "2024-03-08T07:05:00Z")");

  EXPECT_THAT(live.all<market::DayOpen>().at(1).adjustments,
              testing::ElementsAre(market::Adjustment{0, 4, 0, 0.25}));
  EXPECT_THAT(send(R"("actions": [{"symbol": "BBB", "date": "2024-03-08", "dividend": 1}])"),
              HasSubstr(R"("late":1)"));
}

TEST_F(Pushing, CarriesASilentStockOnceItsGraceHasPassedOnTheSystemsClock) {
  start({"feed.rehearse_from=", "feed.rehearse_until=", "feed.grace_seconds=1"});
  send(bar("AAA", "09:15:00", 100));
  bus::Timer look(*live.loop);
  look.every(std::chrono::milliseconds{20}, [this] { live.loop->stop(); });
  while (live.all<market::Slice>().empty()) live.loop->run();

  EXPECT_FALSE(live.all<market::Slice>()[0].stock_bars[1].traded());
  EXPECT_TRUE(live.all<market::DayOpen>().at(0).warm_up);
}

TEST_F(Pushing, KeepsBarsAndClosesThatHaveNoVolume) {
  EXPECT_THAT(send(R"("bars": [{"symbol": "AAA", "time": "2024-03-07T07:15:00Z", "close": 99}],
                      "closes": [{"symbol": "AAA", "date": "2024-03-07", "close": 100},
                                 {"symbol": "BBB", "date": "2024-03-07", "close": 50, "volume": 0}])"),
              HasSubstr(R"("accepted":3)"));

  EXPECT_TRUE(live.all<market::Slice>().at(0).stock_bars[0].traded());
  EXPECT_THAT(live.all<market::DayClose>().at(0).stock_bars,
              testing::ElementsAre(market::StockBar{market::Bar::flat(100), market::Quality::traded},
                                   market::StockBar{market::Bar::flat(50), market::Quality::traded}));
}

TEST_F(Pushing, AcceptsATradeAfterTheCloseOnlyWhereAnAuctionMayEndLate) {
  std::string rules = test::read_file(test::source_file("libs/config/data/XJSE.toml"));
  const std::string auction = "closing_auction_minutes = 10";
  rules.replace(rules.find(auction), auction.size(), "closing_auction_minutes = 0");
  start({"market.calendar=" + stage.folder.write("no_auction.toml", rules).string()});
  EXPECT_THAT(send(trade("17:00:20", 100, 0)), HasSubstr(R"("ignored":1)"));
  start();
  EXPECT_THAT(send(trade("17:00:20", 100, 0)), HasSubstr(R"("accepted":1)"));
}

TEST_F(Pushing, IgnoresACloseOnAHolidayOrAWeekendAndKeepsTheRest) {
  EXPECT_THAT(send(R"("closes": [{"symbol": "AAA", "date": "2024-01-01", "close": 10},
                                 {"symbol": "AAA", "date": "2024-03-08", "close": 11},
                                 {"symbol": "BBB", "date": "2024-03-08", "close": 12},
                                 {"symbol": "AAA", "date": "2024-03-09", "close": 13}])"),
              testing::AllOf(HasSubstr(R"("accepted":2)"), HasSubstr(R"("ignored":2)")));
  EXPECT_EQ(live.all<market::DayClose>().at(0).stock_bars[0].bar.close, 11);
}

TEST_F(Pushing, TakesADelistingFromTheSender) {
  send(closes(7) + R"(, "actions": [{"symbol": "BBB", "date": "2024-03-08", "delist": 0}])");
  start();
  send(closes(8));

  EXPECT_EQ(live.all<market::DayOpen>().at(1).adjustments.at(0).delisted_at, 0);
}

TEST_F(Pushing, IsNotSilentOverLunch) {
  const std::string rules =
      "version = 1\nname = 'Lunch'\ntimezone = 'Africa/Johannesburg'\nopen = 09:00:00\n"
      "close = 17:00:00\nbreaks = [{ start = 09:20:00, end = 11:00:00 }]";
  start({"market.calendar=" + stage.folder.write("lunch.toml", rules).string()});
  send(R"("complete_until": )" + at("09:10:00"));
  for (const char* time : {"09:20:00", "11:05:00"})
    send(bar("AAA", time, 100) + R"(, "complete_until": )" + at(time));

  EXPECT_THAT(live.alarms, testing::IsEmpty());
  EXPECT_EQ(live.all<market::Slice>().back().end, stage.at("2024-03-07T11:05"));
}

TEST_F(Pushing, RefusesAWholeMessageAndNamesThePlaceAndTheCause) {
  const std::string good = bar("AAA", "09:15:00", 100) + ", ";
  const std::map<std::string, std::string> causes{
      {bar("CCC", "09:15:00", 1), R"(bars[0].symbol \"CCC\" is not in feed.symbols)"},
      {bar("AAA", "09:15:00", 0), "bars[0].close must be a number above 0"},
      {bar("AAA", "09:15", 1), "bars[0].time must be a time with its offset"},
      {good + R"("complete_until": "2031-01-01T00:00:00Z")", "complete_until is in the future"},
      {good + R"("closes": [{"symbol": "AAA", "date": "2031-03-02"}])", "has not closed yet"},
      {good + R"("trades": [{"size": 1}])", R"(trades[0] has the unknown field \"size\")"},
      {good + R"("trades": 3)", "trades must be a list"},
      {good + R"("id": 1e999)", "too large"},
      {good + R"("id": [[[[[[[[[[[]]]]]]]]]]])", "nested too deeply"},
      {good, "not JSON"}};
  for (const auto& [fields, cause] : causes) {
    EXPECT_THAT(send(fields), testing::AllOf(HasSubstr(R"("ok":false)"), HasSubstr(cause)));
  }
  EXPECT_THAT(send_raw(R"({"version": 2})"), HasSubstr(R"(\"version\": 1)"));
  EXPECT_THAT(send_raw("\xff"), HasSubstr("not JSON"));
  EXPECT_EQ(live.counts["accepted"], 0);
  EXPECT_EQ(live.counts["push_refused"], 12);
}

}  // namespace
}  // namespace indaba::feeds
