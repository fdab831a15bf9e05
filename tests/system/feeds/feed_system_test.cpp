// The real indabad against mock vendors that misbehave, held to the real indaba replay.

#include <csignal>
#include <set>

#include <gmock/gmock.h>

#include "feeds/stage.hpp"

namespace indaba::test {
namespace {

using testing::HasSubstr;

Words as_options(const Words& overrides) {
  Words options;
  for (const auto& assignment : overrides) options = options + Words{"--set", assignment};
  return options;
}

class LiveDaemon : public testing::Test {
 protected:
  void set_stage(const Play& play) {
    stage.emplace(play);
    const Outcome backtest =
        run(Words{"indaba", "replay", "--out", folder / "backtest"} + as_options(stage->backtest()));
    ASSERT_EQ(backtest.status, 0) << backtest.err;
  }

  /// Kills the one that is running.
  void start(const Words& overrides) {
    if (daemon) all_said += daemon->out() + daemon->err();
    daemon.reset();
    Words settings{"monitor.learner_http=", "monitor.ingest_http=" + metrics_address,
                   "monitor.log_level=debug"};
    for (const std::string name : {"market", "recovery", "controls", "admin", "logs"}) {
      settings.push_back("bus." + name + "=tcp://127.0.0.1:" + std::to_string(free_port()));
    }
    daemon.emplace(Words{"indabad", "run", "--state", folder / "state"} + as_options(settings + overrides));
  }

  void await_log(const std::string& text) {
    ASSERT_TRUE(eventually([&] { return daemon->err().find(text) != std::string::npos || daemon->poll(); },
                           kPatience));
    ASSERT_FALSE(daemon->poll()) << daemon->err();
  }

  /// Waits until as many steps are stored as the backtest has, and stops the daemon.
  void finish() {
    const auto steps = read_csv(folder / "backtest/pnl.csv").size();
    ASSERT_TRUE(eventually(
        [&] {
          return run({"indabad", "export", "--state", folder / "state", "--out", folder / "live"}).status ==
                     0 &&
                 read_csv(folder / "live/pnl.csv").size() == steps;
        },
        kPatience))
        << daemon->err();
    const std::string fetch =
        "import http.client as h, sys; c = h.HTTPConnection(sys.argv[1]); c.request('GET', '/metrics'); "
        "print(c.getresponse().read())";
    ASSERT_TRUE(eventually([&] {
      metrics = run({"/usr/bin/python3", "-c", fetch, metrics_address}).out;
      return metrics.find("indaba_feed_total{") != std::string::npos;
    }));
    daemon->signal(SIGTERM);
    EXPECT_EQ(daemon->wait(), 0);
    all_said += daemon->out() + daemon->err() + metrics;
    EXPECT_GT(read_csv(folder / "live/fills.csv").size(), 20);
  }

  /// Two days, with a kill at noon on the first and a restart an hour later.
  void rehearse_two_days() {
    start(stage->live("2024-03-07T06:00", "2024-03-07T12:02"));
    ASSERT_NO_FATAL_FAILURE(await_log("rehearsal_ended"));
    start(stage->live("2024-03-07T13:02", "2024-03-09T06:00"));
    ASSERT_NO_FATAL_FAILURE(finish());

    std::set<std::string> faults;
    for (const auto& request : stage->requests()) faults.insert(request.fault);
    EXPECT_THAT(faults,
                testing::IsSupersetOf({"throttle", "page", "unavailable", "drop", "cut", "slow", "echo"}));
    EXPECT_EQ(all_said.find("is read as") != std::string::npos, stage->calendar.price_unit().is_minor());
    expect_no_secret();
  }

  void expect_no_secret() {
    std::string everything = all_said;
    for (const auto& entry : std::filesystem::recursive_directory_iterator(folder.path())) {
      if (entry.is_regular_file()) everything += read_file(entry.path());
    }
    for (const auto& secret : {kFeedKey, kFeedSecret}) EXPECT_EQ(everything.find(secret), std::string::npos);
  }

  void expect_the_backtests_results() {
    for (const std::string name : {"controls.csv", "pnl.csv", "fills.csv", "account.csv"}) {
      EXPECT_TRUE(read_file(folder / "live" / name) == read_file(folder / "backtest" / name)) << name;
    }
  }

  static constexpr std::chrono::seconds kPatience{120};
  TempDir folder;
  std::string metrics_address = "127.0.0.1:" + std::to_string(free_port());
  std::optional<Stage> stage;
  std::optional<Process> daemon;
  std::string metrics;
  std::string all_said;
};

TEST_F(LiveDaemon, TradesYahoosBarsOverTlsAsABacktestWould) {
  ASSERT_NO_FATAL_FAILURE(set_stage({"yahoo"}));
  stage->serve_tls("localhost", {"--fault-every", "41"});
  ASSERT_NO_FATAL_FAILURE(rehearse_two_days());
  expect_the_backtests_results();
}

TEST_F(LiveDaemon, TradesAlpacasStreamOverTlsAsABacktestWould) {
  ASSERT_NO_FATAL_FAILURE(set_stage({"alpaca"}));
  stage->serve_tls("localhost", {"--fault-every", "7"});
  ASSERT_NO_FATAL_FAILURE(rehearse_two_days());
  expect_the_backtests_results();
  EXPECT_THAT(all_said, testing::AllOf(HasSubstr("lost the stream"), HasSubstr("error 406")));
}

TEST_F(LiveDaemon, TradesEodhdsSamplesAsARerunOfItsJournalDoes) {
  ASSERT_NO_FATAL_FAILURE(set_stage({"eodhd"}));
  stage->serve_tls("localhost", {"--fault-every", "41"});
  ASSERT_NO_FATAL_FAILURE(rehearse_two_days());

  const Outcome rerun = run({"indaba", "replay", "--journal", folder / "state"});
  EXPECT_EQ(rerun.status, 0) << rerun.out << rerun.err;
  EXPECT_THAT(rerun.out, HasSubstr("the same 180 decisions"));
}

TEST_F(LiveDaemon, TradesWhatTheExamplePushesAsABacktestWouldThoughItIsKilledAndSentItAgain) {
  ASSERT_NO_FATAL_FAILURE(set_stage({"push"}));
  const std::string bars = read_file(stage->folder / "bars.csv");
  const auto push = [&](const Words& files) {
    const Outcome pushed =
        run(Words{"/usr/bin/python3", source_file("examples/push_bars.py"), stage->url} + files);
    EXPECT_EQ(pushed.status, 0) << pushed.err;
    return std::stoul("0" + pushed.out);
  };
  const Words settings = stage->live("2024-03-07T06:00", "2024-03-09T06:00");
  start(settings);
  // Up to the first stock of the noon bar, which is then acknowledged but not published.
  const auto first =
      push({stage->folder.write("morning.csv", bars.substr(0, bars.find('\n', bars.find("T12:00")) + 1))});
  start(settings);
  const auto second = push({stage->folder / "served.csv", stage->folder / "daily.csv"});
  ASSERT_NO_FATAL_FAILURE(finish());

  EXPECT_EQ(first + second,
            read_csv(stage->folder / "bars.csv").size() + read_csv(stage->folder / "daily.csv").size());
  expect_the_backtests_results();
}

TEST_F(LiveDaemon, TakesClosesWithBlankVolumesFromTheExample) {
  ASSERT_NO_FATAL_FAILURE(set_stage({"push"}));
  const auto daily = stage->folder.write("blank.csv", "date,symbol,open,high,low,close,volume\n2024-03-07," +
                                                          stage->symbols[0] + ",100,100,100,100,\n");
  start(stage->live("2024-03-07T06:00", "2024-03-09T06:00"));
  const Outcome pushed = run({source_file("examples/push_bars.py"), stage->url, daily});

  EXPECT_EQ(pushed.out, "1 rows accepted\n") << pushed.err;
}

TEST_F(LiveDaemon, TheExampleSenderTriesAgainAfterALateAnswerAndADeath) {
  stage.emplace(Play{"push"});
  const auto bars =
      folder.write("one.csv", "time,symbol,close\n2024-03-07T09:05:00+02:00," + stage->symbols[0] + ",10\n");
  Process sender({"/usr/bin/python3", source_file("examples/push_bars.py"), stage->url, bars});
  // It answers the first try only when the second has come, and then dies.
  const std::string stalled_ingest =
      "import sys, zmq; s = zmq.Context().socket(zmq.ROUTER); s.bind(sys.argv[1]); first = "
      "s.recv_multipart(); "
      "s.recv_multipart(); s.send_multipart(first[:-1] + [b'{}']); s.poll(300); s.close(0)";
  ASSERT_EQ(run({"/usr/bin/python3", "-c", stalled_ingest, stage->url}).status, 0);
  start(stage->live("2024-03-07T06:00", "2024-03-09T06:00"));

  EXPECT_EQ(sender.wait(), 0) << sender.err();
  EXPECT_EQ(sender.out(), "1 rows accepted\n");
}

TEST_F(LiveDaemon, LearnsFromTheVendorsHistoryWithoutTradingTheAccount) {
  ASSERT_NO_FATAL_FAILURE(set_stage({"yahoo", "2024-02-01", 26, 25}));
  stage->serve();
  start(stage->live("2024-03-07T16:00", "2024-03-08T06:00"));
  ASSERT_NO_FATAL_FAILURE(finish());

  EXPECT_TRUE(read_file(folder / "live/controls.csv") == read_file(folder / "backtest/controls.csv"));
  EXPECT_LT(read_csv(folder / "backtest/fills.csv").at(0).at("time"), "2024-03");
  EXPECT_EQ(read_csv(folder / "live/fills.csv").at(0).at("time"), "2024-03-07T09:05:00+02:00");
}

TEST_F(LiveDaemon, ExplainsARefusedKeyWithoutShowingIt) {
  for (const std::string kind : {"eodhd", "alpaca"}) {
    stage.emplace(Play{kind});
    stage->serve();
    const Words settings = stage->live("2024-03-08T12:00", "2024-03-08T13:00");
    const Words check = Words{"indabad", "check-feed"} + as_options(settings + Words{"feed.key_file="});
    EXPECT_EQ(run(check, {"INDABA_FEED_KEY=" + kFeedKey}).status, 0);
    EXPECT_EQ(run(check).status, 2);

    // The mock repeats a wrong key in its refusal.
    const Outcome refused = run(check, {"INDABA_FEED_KEY=" + kFeedKey + "-expired"});
    EXPECT_EQ(refused.status, 1);
    EXPECT_THAT(refused.out, HasSubstr("the key is wrong"));
    stage->folder.write("key", kFeedKey + "-expired");
    start(settings);
    ASSERT_NO_FATAL_FAILURE(await_log("feed_down"));
    all_said += refused.out + refused.err + daemon->err();
    expect_no_secret();
    daemon.reset();
    std::filesystem::remove_all(folder / "state");
  }
}

}  // namespace
}  // namespace indaba::test
