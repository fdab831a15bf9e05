#include <sys/stat.h>

#include <span>

#include "bus/socket.hpp"
#include "config/config.hpp"
#include "running.hpp"
#include "support/run_until.hpp"
#include "support/sql.hpp"
#include "wire/market_messages.hpp"

namespace indaba {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// The status line's code, then the body.
std::string fetch(const std::string& address, const std::string& path,
                  const std::string& host = "localhost") {
  const auto reply = test::run({"curl", "-s", "--noproxy", "*", "-H", "Host: " + host, "-w",
                                "%{stderr}%{http_code} ", "http://" + address + path});
  return reply.err + reply.out;
}

std::string replaced(std::string text, const std::string& from, const std::string& to) {
  for (auto at = text.find(from); at != std::string::npos; at = text.find(from, at + to.size()))
    text.replace(at, from.size(), to);
  return text;
}

TEST(Daemon, TheLogTellsTheDaysStory) {
  const test::Study study(2, 7);
  test::Process learner(study.indabad("learner"));
  ASSERT_TRUE(test::reaches_event(study, 0));
  const auto ingest = test::run(study.indabad("ingest", {test::kPaced}));
  EXPECT_EQ(ingest.status, 0);
  EXPECT_EQ(learner.wait(), 0);
  for (const char* event : {"open", "missing_bars", "close", "decision", "overnight_reset", "flatten",
                            "daily_decision", "day_profit", "account_day"}) {
    EXPECT_THAT(ingest.err + learner.err(), HasSubstr(std::string{R"("event":")"} + event + '"'));
  }
  const auto lines = study.write("log.jsonl", ingest.err + learner.err());
  EXPECT_EQ(test::run({"/usr/bin/python3", "-m", "json.tool", "--json-lines", lines}).status, 0);
  EXPECT_EQ(test::first_difference(study.exported(), study.backtest()), "");
}

TEST(Daemon, StatusAndHealthFollowIngest) {
  const test::Study study(40);
  const auto monitor = config::load(study.config_file()).monitor;
  auto impatient = study.indabad("status");
  impatient.insert(impatient.end(), {"--timeout", "0.1"});
  EXPECT_THAT(test::run(impatient).err, HasSubstr("no answer from the learner"));

  const test::Process learner(study.indabad("learner"));
  ASSERT_TRUE(test::eventually(
      [&] { return fetch(monitor.learner_http, "/healthz") == "503 no word from ingest\n"; }));
  EXPECT_EQ(test::run(study.indabad("status")).status, 1);

  const test::Process ingest(study.indabad("ingest", {test::kPaced}));
  ASSERT_TRUE(test::reaches_event(study, 20));
  ASSERT_TRUE(test::eventually([&] { return test::run(study.indabad("status")).status == 0; }));
  EXPECT_THAT(test::run(study.indabad("status")).out,
              AllOf(HasSubstr("lag"), HasSubstr("FIN01"), HasSubstr("Paper account")));
  EXPECT_TRUE(test::eventually([&] { return fetch(monitor.learner_http, "/healthz") == "200 ok\n"; }));
  EXPECT_EQ(fetch(monitor.ingest_http, "/healthz"), "200 ok\n");
  EXPECT_THAT(fetch(monitor.learner_http, "/metrics"), HasSubstr("# TYPE indaba_wealth_net gauge"));
  EXPECT_THAT(fetch(monitor.learner_http, "/", "elsewhere.example"), testing::StartsWith("421"));
  EXPECT_EQ(test::sql(study / "state/results.sqlite", "SELECT count(*) FROM controls WHERE sequence = 3"),
            "7");
}

TEST(Daemon, SymbolsStayTextOnThePage) {
  const test::Study study(40, 3);
  for (const char* file : {"bars.csv", "daily.csv"})
    study.write(file, replaced(test::read_file(study / file), "FIN01", "<SCRIPT>"));
  const test::Process services(study.indabad("run", {test::kPaced}));
  const auto address = config::load(study.config_file()).monitor.learner_http;
  ASSERT_TRUE(test::reaches_event(study, 20)) << services.err();
  ASSERT_TRUE(test::eventually(
      [&] { return fetch(address, "/").find("<td>&#60;SCRIPT&#62;") != std::string::npos; }));
  EXPECT_THAT(fetch(address, "/"), AllOf(HasSubstr(R"(<path class="line c0")"), Not(HasSubstr("<SCRIPT"))));
}

TEST(Daemon, WatchFiltersByServiceAndLevel) {
  const test::Study study(40);
  const auto watching = [&](const std::string& flag, const std::string& value) {
    auto command = study.indabad("watch");
    command.insert(command.end(), {flag, value});
    return command;
  };
  test::Process of_ingest(watching("--service", "ingest"));
  test::Process of_warnings(watching("--level", "warning"));
  const test::Process services(study.indabad("run", {test::kPaced}));
  ASSERT_TRUE(test::reaches_event(study, 10));
  ASSERT_EQ(test::run(study.indabad("halt")).status, 0);
  ASSERT_TRUE(test::eventually(
      [&] { return of_ingest.out().find("is open from 09:00 to 17:00") != std::string::npos; }));
  ASSERT_TRUE(test::eventually(
      [&] { return of_warnings.out().find("the operator halted trading") != std::string::npos; }));
  EXPECT_THAT(of_ingest.out(), Not(HasSubstr(" learner info ")));
  EXPECT_THAT(of_warnings.out(), Not(HasSubstr(" learner info ")));
  test::expect_stops_cleanly(of_ingest);
}

TEST(Daemon, AHaltSurvivesACrashAndReplaysTheSame) {
  const test::Study study(30);
  {
    const test::Process killed(study.indabad("run", {test::kPaced}));
    ASSERT_TRUE(test::eventually([&] { return test::status_figure(study, "account_exposure") > 0; }));
    auto halt = study.indabad("halt");
    halt.emplace_back("--flatten");
    ASSERT_EQ(test::run(halt).status, 0);
  }
  {
    const test::Process killed(study.indabad("run", {test::kPaced}));
    ASSERT_TRUE(test::eventually([&] {
      return test::status_figure(study, "account_halted") == 1 &&
             test::status_figure(study, "account_exposure") == 0;
    }));
    ASSERT_TRUE(test::reaches_event(study, test::status_figure(study, "stored_sequence") + 10));
    EXPECT_EQ(test::status_figure(study, "account_exposure"), 0);
    ASSERT_EQ(test::run(study.indabad("resume")).status, 0);
  }
  ASSERT_EQ(test::run(study.indabad("run")).status, 0);
  const auto live = study.exported();
  const auto backtest = study.backtest();
  EXPECT_TRUE(test::read_file(live / "controls.csv") == test::read_file(backtest / "controls.csv"))
      << "learning goes on";
  EXPECT_THAT(test::first_difference(live, backtest), testing::StartsWith("fills.csv"));
  EXPECT_THAT(test::read_file(live / "run.json"), HasSubstr("halt_and_flatten"));
  EXPECT_THAT(test::read_csv(live / "fills.csv").back().at("time"), testing::StartsWith("2024-02-16"));
  EXPECT_EQ(test::run({"indaba", "replay", "--journal", study.state(), "--out", study / "rerun"}).status, 0);
  EXPECT_EQ(test::first_difference(study / "rerun", live), "");
}

TEST(Daemon, AHaltReachesSubscribersBeforeAnyDecision) {
  const test::Study study(1);
  const test::Process services(study.indabad("run", {"feed.speed=0.001"}));
  ASSERT_TRUE(test::reaches_event(study, 1));
  const auto settings = config::load(study.config_file()).bus;
  bus::Context context(settings);
  bus::Loop loop;
  bus::Socket controls(loop.context(), context,
                       {bus::Pattern::subscriber, "", settings.controls, "", {"heartbeat/"}});
  wire::Heartbeat heartbeat;
  controls.receive([&](bus::Frames frames) { ASSERT_TRUE(decode(frames[1], heartbeat)); });
  ASSERT_EQ(test::run(study.indabad("halt")).status, 0);
  EXPECT_TRUE(test::run_until(loop, [&] { return heartbeat.alarm == "halted by the operator"; }));
}

TEST(Daemon, WhatQueuedUpDuringAStallIsMarkedAsCatchingUp) {
  const test::Study study(5);
  test::Process learner(study.indabad("learner"));
  const test::Process ingest(study.indabad("ingest", {"feed.speed=1500"}));
  ASSERT_TRUE(test::reaches_event(study, 5));
  learner.signal(SIGSTOP);
  const auto latest = [&] {
    return std::stoi(test::sql(study / "state/journal.sqlite", "SELECT max(sequence) FROM events"));
  };
  const int stalled_at = latest();
  ASSERT_TRUE(test::eventually([&] { return latest() >= stalled_at + 14; }));
  learner.signal(SIGCONT);
  ASSERT_TRUE(test::reaches_event(study, stalled_at + 14));
  EXPECT_EQ(test::sql(study / "state/results.sqlite",
                      "SELECT catching_up FROM steps WHERE event = " + std::to_string(stalled_at + 3)),
            "1");
}

TEST(Daemon, StopsEvenIfNobodyReadsItsLog) {
  const test::Study study(30);
  auto command = study.indabad("run", {"feed.speed=100000", "monitor.log_level=debug"});
  command[0] = test::program_file("indabad");
  ASSERT_EQ(mkfifo((study / "log").c_str(), 0600), 0);
  command.insert(command.begin(), {"bash", "-c", R"(exec "$@" 2<>"$0")", study / "log"});
  test::Process services(command);
  ASSERT_TRUE(test::reaches_event(study, 600));
  test::expect_stops_cleanly(services);
}

TEST(Daemon, WithCurveOnlyListedKeysGetIn) {
  const test::Study study(40);
  for (const char* name : {"server", "friend", "stranger"})
    ASSERT_EQ(test::run({"indabad", "keygen", "--out", study / name}).status, 0);
  const std::string server_key = test::read_file(study / "server.pub").substr(0, 40);
  const auto as = [&](const std::string& name, const std::string& command) {
    return study.indabad(
        command, {test::kPaced, "bus.curve=true", "bus.secret_key_file=" + (study / name).string() + ".key",
                  "bus.allowed_keys_file=" + (study / "friend.pub").string(),
                  "bus.learner_public_key=\"" + server_key + '"'});
  };
  test::Process services(as("server", "run"));
  ASSERT_TRUE(test::eventually([&] {
    return test::run(as("friend", "status")).out.find("FIN01") != std::string::npos;
  })) << services.err();
  for (auto halt : {as("stranger", "halt"), study.indabad("halt")}) {
    halt.insert(halt.end(), {"--timeout", "0.5"});
    EXPECT_EQ(test::run(halt).status, 1);
  }
  const std::string refusal = "refused the key " + test::read_file(study / "stranger.pub").substr(0, 40);
  EXPECT_TRUE(test::eventually([&] { return services.err().find(refusal) != std::string::npos; }));
  test::expect_stops_cleanly(services);
  EXPECT_EQ(test::sql(study / "state/results.sqlite", "SELECT count(*) FROM commands"), "0");

  const std::string key_file = test::read_file(study / "server.key");
  const std::string stored = services.err() + test::read_file(study.exported() / "run.json") +
                             test::read_file(study / "state/results.sqlite");
  EXPECT_EQ(stored.find(key_file.substr(key_file.size() - 41, 40)), std::string::npos);
}

TEST(Daemon, ThePythonSubscriberPrintsTheSumOfTheBooks) {
  const test::Study study(40, 3);
  ASSERT_EQ(test::run({"protoc", "--proto_path", test::source_file("proto"), "--python_out", study / "",
                       "indaba/v1/market.proto", "indaba/v1/learner.proto"})
                .status,
            0);
  const auto bus = config::load(study.config_file()).bus;
  std::optional<test::Process> ingest(study.indabad("ingest", {"feed.speed=100000"}));
  const test::Process learner(study.indabad("learner"));
  ASSERT_TRUE(test::reaches_event(study, 700));
  ingest.reset();

  // Nothing new is decided now, so it has to ask for the current controls.
  const test::Process subscriber(
      {"/usr/bin/python3", test::source_file("examples/subscribe.py"), bus.controls, bus.admin},
      {"PYTHONPATH=" + (study / "").string()});
  ASSERT_TRUE(test::eventually([&] { return subscriber.out().find('\n') != std::string::npos; }))
      << subscriber.err();
  const std::string line = subscriber.out();
  const auto rows = test::read_csv(study.backtest() / "controls.csv");
  std::array<double, 2> books{};
  for (const auto& row : std::span{rows}.first(std::stoul(line)))
    books[row.at("step") == "daily" ? 1 : 0] = std::stod(row.at("FIN01"));
  EXPECT_EQ(std::stod(line.substr(line.find("FIN01=") + 6)), books[0] + books[1]);
}

}  // namespace
}  // namespace indaba
