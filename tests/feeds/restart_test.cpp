// A restart of the push feed changes no event.

#include "pushing.hpp"

namespace indaba::feeds {
namespace {

using testing::HasSubstr;

class Restarting : public Pushing {
 protected:
  std::string history_file() const {
    return file_for("data.daily",
                    "date,symbol,open,high,low,close,volume\n"
                    "2024-03-01,AAA,200,202,198,200,90\n2024-03-01,BBB,50,51,49,50,90\n"
                    "2024-03-04,AAA,100,101,99,100,90\n2024-03-04,BBB,50,51,49,50,90\n");
  }

  static std::string close_of(const std::string& symbol, int day, int close) {
    return fmt::format(R"("closes": [{{"symbol": "{}", "date": "2024-03-{:02}", "close": {}}}])", symbol, day,
                       close);
  }

  /// Two days of warm-up and three live ones, an item to a message. BBB has no close on the 7th or the 11th.
  static test::Words session() {
    test::Words messages;
    for (const int day : {5, 6, 7, 8, 11}) {
      const auto action = [day](const char* symbol, const char* amount) {
        return fmt::format(R"("actions": [{{"symbol": "{}", "date": "2024-03-{:02}"{}}}])", symbol, day,
                           amount);
      };
      const int first_price = day < 6 ? 90 : 60;
      if (day == 6) messages.push_back(action("AAA", R"(, "dividend": 30)"));
      if (day == 8) {
        for (const char* amount : {R"(, "split": 3)", "", R"(, "dividend": 2)"})
          messages.push_back(action("BBB", amount));
      }
      for (const char* time : {"08:55", "09:15", "09:20", "12:00", "17:00"}) {
        for (const auto& [symbol, price] : {std::pair{"AAA", first_price}, {"BBB", 40}}) {
          messages.push_back(fmt::format(
              R"("bars": [{{"symbol": "{}", "time": "2024-03-{:02}T{}:00+02:00", "close": {}, "volume": 5}}])",
              symbol, day, time, price + (std::ssize(messages) % 7)));
        }
      }
      messages.push_back(close_of("AAA", day, first_price + day));
      if (day != 7 && day != 11) messages.push_back(close_of("BBB", day, 40 + day));
    }
    messages.emplace_back(R"("complete_until": "2024-03-12T08:00:00+02:00")");
    return messages;
  }
};

TEST_F(Restarting, AfterEveryMessageGivesTheEventsOfAnUnbrokenRun) {
  const test::Words settings{
      history_file(),
      file_for("data.actions",
               "date,symbol,split,dividend\n2020-03-03,AAA,10,\n2024-03-04,AAA,2,\n2024-03-07,AAA,,3\n"),
      file_for("riskfree.file", "date,level\n2024-03-01,450\n2024-03-06,450.4\n2024-03-08,450.7\n")};
  const auto events_of = [&](bool restarts) {
    live.forget();
    start(settings);
    for (const auto& message : session()) {
      EXPECT_THAT(send(message), HasSubstr(R"("ok":true)"));
      if (restarts) start(settings);
    }
    return live.events;
  };
  const auto unbroken = events_of(false);
  ASSERT_EQ(live.all<market::DayClose>().size(), 7);
  EXPECT_EQ(std::ranges::count_if(live.all<market::DayOpen>(),
                                  [](const auto& open) { return !open.adjustments.empty(); }),
            4);
  EXPECT_EQ(live.counts["missing_close"], 2);

  const auto restarted = events_of(true);
  EXPECT_TRUE(restarted == unbroken) << "they part at event "
                                     << std::ranges::mismatch(restarted, unbroken).in1 - restarted.begin();
}

TEST_F(Restarting, InADayOfPushedWarmUpKeepsItOpen) {
  start({history_file()});
  send(R"("bars": [{"symbol": "AAA", "time": "2024-03-05T07:15:00Z", "close": 100, "volume": 5}],
          "complete_until": "2024-03-05T07:15:00Z")");
  ASSERT_EQ(live.all<market::Slice>().size(), 1);
  start({history_file()});

  EXPECT_THAT(send(closes(5, 110)), HasSubstr(R"("accepted":2)"));
  EXPECT_EQ(live.all<market::DayClose>().at(2).stock_bars[0].bar.close, 110);
}

TEST_F(Restarting, KeepsTheDeadlineForAMissingClose) {
  start({"feed.intraday=false"});
  send(close_of("AAA", 7, 100));
  start({"feed.intraday=false", "feed.rehearse_from=", "feed.rehearse_until=", "feed.grace_seconds=1"});
  bus::Timer look(*live.loop);
  look.every(std::chrono::milliseconds{20}, [this] { live.loop->stop(); });
  for (int looks = 0; looks < 500 && live.all<market::DayClose>().empty(); ++looks) live.loop->run();

  EXPECT_THAT(live.logged, HasSubstr("no official close on 2024-03-07 for BBB"));
}

}  // namespace
}  // namespace indaba::feeds
