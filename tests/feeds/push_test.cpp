#include "bus/socket.hpp"
#include "rehearsal.hpp"

namespace indaba::feeds {
namespace {

using test::Words;
using test::operator+;
using testing::HasSubstr;

/// Two stocks, over a real socket.
class Pushing : public testing::Test {
 protected:
  void start(const Words& overrides = {}) {
    stage.url = "tcp://127.0.0.1:" + std::to_string(test::free_port());
    live.start(stage.live("2024-03-07T06:00", "2024-03-09T00:00") + Words{R"(feed.symbols=["AAA", "BBB"])"} +
               overrides);
  }

  std::string send_raw(const std::string& text) {
    if (!live.loop) start();
    bus::Socket client(live.loop->context(), live.context, {bus::Pattern::dealer, "feed.url", stage.url});
    std::string reply;
    client.receive([&](bus::Frames frames) {
      reply = frames.back();
      live.loop->stop();
    });
    client.send({text});
    live.loop->run();
    return reply;
  }

  std::string send(const std::string& fields) { return send_raw(R"({"version": 1, )" + fields + "}"); }

  static std::string at(const std::string& time) { return "\"2024-03-07T" + time + "+02:00\""; }
  static std::string bar(const std::string& symbol, const std::string& time, int close) {
    return R"("bars": [{"symbol": ")" + symbol + R"(", "time": )" + at(time) + R"(, "volume": 5, "close": )" +
           std::to_string(close) + "}]";
  }
  static std::string trade(const std::string& time, int price, int nth) {
    return R"("trades": [{"symbol": "AAA.JO", "time": )" + at(time) + R"(, "volume": 10, "price": )" +
           std::to_string(price) + R"(, "nth": )" + std::to_string(nth) + "}]";
  }

  test::Stage stage{{"push"}};
  Rehearsal live;
};

TEST_F(Pushing, PublishesABarOnceEveryStockHasReportedAndNeverRewritesIt) {
  EXPECT_THAT(send(R"("id": 7, )" + bar("AAA", "09:15:00", 100)),
              testing::AllOf(HasSubstr(R"("id":7)"), HasSubstr(R"("accepted":1)")));
  EXPECT_THAT(send(bar("AAA", "09:15:00", 101)), HasSubstr(R"("corrected":1)"));
  EXPECT_THAT(live.all<market::Slice>(), testing::IsEmpty());
  EXPECT_THAT(send(bar("BBB", "09:15:00", 50)), HasSubstr(R"("published_until":)" + at("09:15:00")));
  EXPECT_THAT(send(bar("AAA", "09:15:00", 102)), HasSubstr(R"("revised":1)"));

  ASSERT_EQ(live.all<market::Slice>().size(), 1);
  EXPECT_EQ(live.all<market::Slice>()[0].quotes[0].bar.close, 101);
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
  EXPECT_EQ(live.all<market::Slice>()[0].quotes[0].bar, (market::Bar{100, 104, 99, 99, 30}));
}

TEST_F(Pushing, WaitsForTheSenderToFinishABarThatARestartInterrupted) {
  send(bar("AAA", "09:15:00", 100));
  start();
  EXPECT_THAT(send(bar("BBB", "09:15:00", 50)), HasSubstr(R"("accepted":1)"));
  EXPECT_THAT(live.all<market::Slice>().at(0).quotes,
              testing::Each(testing::Property(&market::Quote::traded, true)));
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

  EXPECT_FALSE(live.all<market::Slice>()[0].quotes[1].traded());
  EXPECT_TRUE(live.all<market::DayOpen>().at(0).warm_up);
}

TEST_F(Pushing, RefusesAWholeMessageAndNamesThePlaceAndTheCause) {
  const std::string good = bar("AAA", "09:15:00", 100) + ", ";
  const std::map<std::string, std::string> causes{
      {bar("CCC", "09:15:00", 1), R"(bars[0].symbol \"CCC\" is not in feed.symbols)"},
      {bar("AAA", "09:15:00", 0), "bars[0].close must be a number above 0"},
      {bar("AAA", "09:15", 1), "bars[0].time must be a time with its offset"},
      {good + R"("complete_until": "2031-01-01T00:00:00Z")", "complete_until is in the future"},
      {good + R"("closes": [{"symbol": "AAA", "date": "2024-03-02"}])", "is not a trading day of XJSE"},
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
