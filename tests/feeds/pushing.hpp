#pragma once

#include <fmt/core.h>

#include "bus/socket.hpp"
#include "rehearsal.hpp"

namespace indaba::feeds {

/// Two stocks, over a real socket.
class Pushing : public testing::Test {
 protected:
  /// Starts the feed, or restarts it.
  void start(const test::Words& overrides = {}) {
    using test::operator+;
    stage.url = "tcp://127.0.0.1:" + std::to_string(test::free_port());
    live.start(stage.live("2024-03-07T06:00", "2024-03-16T00:00") +
               test::Words{R"(feed.symbols=["AAA", "BBB"])"} + overrides);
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
  /// Both stocks' closes on a day of March 2024.
  static std::string closes(int day, double first = 100) {
    return fmt::format(R"("closes": [{{"symbol": "AAA", "date": "2024-03-{0:02}", "close": {1}, "volume": 9}},
                      {{"symbol": "BBB", "date": "2024-03-{0:02}", "close": 50, "volume": 9}}])",
                       day, first);
  }

  /// Writes the file, and returns the override that names it.
  std::string file_for(const std::string& key, const std::string& text) const {
    return key + "=" + stage.folder.write(key + ".csv", text).string();
  }

  test::Stage stage{{"push"}};
  Rehearsal live;
};

}  // namespace indaba::feeds
