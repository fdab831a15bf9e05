// The real indabad on a push feed, with signals on its socket and in its file.

#include <fstream>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "store/journal.hpp"
#include "support/process.hpp"

namespace indaba {
namespace {

using testing::HasSubstr;

class LiveSignals : public testing::Test {
 protected:
  /// Kills the one that is running.
  void start() {
    daemon_.reset();
    const auto endpoint = [] { return "tcp://127.0.0.1:" + std::to_string(test::free_port()); };
    url_ = endpoint();
    std::string toml = fmt::format(
        "[feed]\nkind = 'push'\nurl = '{}'\nsymbols = ['AAA', 'BBB']\n"
        "rehearse_from = '2024-03-07T06:00:00+02:00'\nrehearse_until = '2024-03-12T00:00:00+02:00'\n"
        "[data]\nsignals = 'signals.csv'\n[monitor]\nlearner_http = ''\ningest_http = ''\n[bus]\n",
        url_);
    for (const char* name : {"market", "recovery", "controls", "admin", "logs"}) {
      toml += fmt::format("{} = '{}'\n", name, endpoint());
    }
    daemon_.emplace(std::vector<std::string>{"indabad", "ingest", "--state", folder_ / "state", "--config",
                                             folder_.write("live.toml", toml)});
  }

  std::string send(const std::string& fields) {
    const char* script =
        "import sys, zmq; s = zmq.Context().socket(zmq.REQ); s.rcvtimeo = 30000; s.linger = 0;"
        "s.connect(sys.argv[1]); s.send_string(sys.argv[2]); print(s.recv_string())";
    const auto sent =
        test::run({"/usr/bin/python3", "-c", script, url_, R"({"version": 1, )" + fields + "}"});
    EXPECT_EQ(sent.status, 0) << sent.err << daemon_->err();
    return sent.out;
  }

  static std::string signal(const std::string& symbol, const std::string& when, const std::string& values) {
    return fmt::format(R"("signals": [{{"symbol": "{}", {}, "values": {}}}])", symbol, when, values);
  }

  void complete_bar(const std::string& time) {
    const auto bar = fmt::format(R"("time": "2024-03-{}:00+02:00", "close": 100, "volume": 5)", time);
    send(fmt::format(R"("bars": [{{"symbol": "AAA", {0}}}, {{"symbol": "BBB", {0}}}])", bar));
  }

  void append(const std::string& text) { std::ofstream(folder_ / "signals.csv", std::ios::app) << text; }

  /// Each value in the journal, after the time of the bar that carries it.
  std::vector<std::string> journalled() const {
    std::vector<std::string> lines;
    for (const auto& event : store::read_events(folder_ / "state/journal.sqlite")) {
      const auto* slice = std::get_if<market::Slice>(&event);
      if (slice == nullptr) continue;
      for (const auto& [stock, column, value] : slice->signals) {
        const auto time = market::format_time(slice->end, std::chrono::hours{2}).substr(8, 8);
        lines.push_back(fmt::format("{} {}.{}={}", time, stock, column, value));
      }
    }
    return lines;
  }

  test::TempDir folder_;
  std::string url_;
  std::optional<test::Process> daemon_;
};

TEST_F(LiveSignals, EnterTheJournalWithTheFirstBarThatMayKnowThemThoughIngestIsKilled) {
  append("time,symbol,forecast,news\n2024-03-06,AAA,1,\n");
  start();
  complete_bar("07T09:05");
  EXPECT_THAT(send(signal("AAA", R"("time": "2024-03-07T09:10:00+02:00")", R"({"forecast": 2, "News": -3})")),
              HasSubstr(R"("accepted":2)"));
  send(signal("BBB", R"("time": "2024-03-07T09:10:00.5+02:00")", R"({"forecast": 4})"));
  send(signal("BBB", R"("date": "2024-03-07")", R"({"news": 5})"));
  complete_bar("07T09:10");

  start();
  complete_bar("07T09:15");
  append("2024-03-07 09:01,BBB,6,7\n");
  complete_bar("07T09:20");
  append("never,AAA,8,8\n");
  complete_bar("07T09:25");
  send(
      R"("closes": [{"symbol": "AAA", "date": "2024-03-07", "close": 100}, {"symbol": "BBB", "date": "2024-03-07", "close": 100}])");
  complete_bar("08T09:05");

  // A restart states every value anew. The file's forecast of 6 is older than the pushed one of 4.
  EXPECT_THAT(journalled(),
              testing::ElementsAre("07T09:05 0.0=1", "07T09:10 0.0=2", "07T09:10 0.1=-3", "07T09:15 0.0=2",
                                   "07T09:15 0.1=-3", "07T09:15 1.0=4", "07T09:20 1.1=7", "08T09:05 1.1=5"));
  EXPECT_THAT(daemon_->err(), testing::ContainsRegex("signals_unreadable.*signals.csv:4: .*never"));
}

TEST_F(LiveSignals, AFaultyOneIsRefusedWithItsPlace) {
  append("time,symbol,forecast\n");
  start();
  const std::string date = R"("date": "2024-03-07")";
  EXPECT_THAT(send(signal("AAA", date, R"({"forcast": 1})")), HasSubstr("signals[0].values has"));
  EXPECT_THAT(send(signal("AAA", date, R"({"forecast": "1"})")),
              HasSubstr("must have a number for forecast"));
  EXPECT_THAT(send(signal("AAA", R"("date": "2025-01-01")", "{}")),
              HasSubstr("signals[0].date is in the future"));
  EXPECT_THAT(send(signal("AAA", R"("date": null)", "{}")),
              HasSubstr("signals[0].time or date must be given"));
}

}  // namespace
}  // namespace indaba
