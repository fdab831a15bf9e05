// An operator's bad day: stores that vanish, signals at awkward moments, idle clients and backups.

#include <arpa/inet.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>

#include <fstream>
#include <set>

#include "bus/endpoint.hpp"
#include "config/config.hpp"
#include "running.hpp"
#include "support/expect.hpp"
#include "support/sql.hpp"

namespace indaba {
namespace {

namespace fs = std::filesystem;
using testing::HasSubstr;

struct Mishap {
  std::string name;
  std::function<void(const fs::path& file)> happen_to;
};

class LostStore : public testing::TestWithParam<Mishap> {};

TEST_P(LostStore, StopsItsServiceInPlaceOfStoringIntoNothing) {
  for (const char* file : {"journal.sqlite", "results.sqlite"}) {
    const test::Study study(40, 3);
    test::Process services(study.indabad("run", {test::kPaced}));
    ASSERT_TRUE(test::reaches_event(study, 5)) << services.err();
    // So that the main file is more than a header that the log overrides.
    test::sql(study / "state" / file, "PRAGMA wal_checkpoint(TRUNCATE)");
    ASSERT_TRUE(test::reaches_event(study, 10)) << services.err();
    GetParam().happen_to(study / "state" / file);

    EXPECT_EQ(services.wait(), 2) << file;
    EXPECT_THAT(services.err(), testing::AnyOf(HasSubstr("while it was in use"), HasSubstr("is damaged")));
  }
}

INSTANTIATE_TEST_SUITE_P(
    BadDay, LostStore,
    testing::Values(Mishap{"Deleted", [](const fs::path& file) { fs::remove(file); }},
                    Mishap{"LogDeleted", [](const fs::path& file) { fs::remove(file.string() + "-wal"); }},
                    Mishap{"Replaced",
                           [](const fs::path& file) {
                             fs::copy_file(file, file.string() + ".copy");
                             fs::rename(file.string() + ".copy", file);
                           }},
                    Mishap{"Overwritten",
                           [](const fs::path& file) {
                             const std::string rubbish(file_size(file), 'x');
                             std::fstream(file, std::ios::in | std::ios::out) << rubbish;
                           }}),
    [](const auto& test) { return test.param.name; });

TEST(BadDay, IdleConnectionsDoNotKeepAHealthCheckOut) {
  const test::Study study(40, 3);
  const test::Process ingest(study.indabad("ingest", {test::kPaced}));
  const std::string address = config::load(study.config_file()).monitor.ingest_http;
  const auto health = [&] { return test::run({"curl", "-s", "--noproxy", "*", address + "/healthz"}).out; };
  ASSERT_TRUE(test::eventually([&] { return health() == "ok\n"; }));

  const sockaddr_in server{
      AF_INET,
      htons(static_cast<std::uint16_t>(std::stoi(address.substr(address.find(':') + 1)))),
      {htonl(INADDR_LOOPBACK)}};
  std::vector<int> idle(300);
  for (int& client : idle) {
    client = socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0);
    ASSERT_EQ(connect(client, reinterpret_cast<const sockaddr*>(&server), sizeof server), 0);
  }
  EXPECT_EQ(health(), "ok\n");
  std::ranges::for_each(idle, close);
}

TEST(BadDay, ThePageKeepsAWarningThatTheLearnerWasNotThereToHear) {
  const test::Study study(40, 3);
  std::string daily = test::read_file(study / "daily.csv");
  study.write("daily.csv", daily.insert(daily.find('\n') + 1, "2024-01-06,FIN01,1,1,1,1,1\n"));
  const test::Process ingest(study.indabad("ingest", {test::kPaced}));
  ASSERT_TRUE(test::eventually([&] { return ingest.err().find("was shut") != std::string::npos; }))
      << ingest.err();
  const test::Process learner(study.indabad("learner"));
  const std::string address = config::load(study.config_file()).monitor.learner_http;
  const auto page = [&] { return test::run({"curl", "-s", "--noproxy", "*", address}).out; };
  ASSERT_TRUE(test::reaches_event(study, 60));

  EXPECT_TRUE(test::eventually([&] { return page().find("the exchange was shut") != std::string::npos; }))
      << page();
}

TEST(BadDay, SettingsThatCannotFitInMemoryAreRefusedWithAnEstimate) {
  const test::Study study(8, 500);
  const std::string script =
      R"(ulimit -v 2000000; "$0" replay --config "$1" --out "$2" --set universe.size=500 )"
      "--set experts.short=$(seq -s, 1 350) --set experts.long=$(seq -s, 2 351)";
  const auto outcome =
      test::run({"bash", "-c", script, test::program_file("indaba"), study.config_file(), study / "run"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr(" GB"));
}

TEST(BadDay, APipePastItsLimitIsRefusedBeforeMemoryRunsOut) {
  const auto outcome =
      test::run({"bash", "-c", R"(ulimit -v 2000000; head -c 1075000000 /dev/zero | "$0" import /dev/stdin)",
                 test::program_file("indaba")});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("a pipe may carry at most 1024 MiB"));
}

TEST(BadDay, AnAddressThatIsNotUpYetIsAFailureToRetryAndOneInUseARefusal) {
  const test::Study study(10, 3);
  ASSERT_EQ(test::run({"indabad", "keygen", "--out", study / "own"}).status, 0);
  const auto outcome = test::run(study.indabad(
      "ingest", {"bus.market=tcp://absent0:5701", "bus.secret_key_file=" + (study / "own.key").string(),
                 "bus.allowed_keys_file=" + (study / "own.pub").string()}));
  EXPECT_EQ(outcome.status, 1);
  EXPECT_THAT(outcome.err, HasSubstr("or not yet"));

  EXPECT_THAT([] { bus::fail_to_listen("", EADDRNOTAVAIL); },
              testing::ThrowsMessage<std::runtime_error>(HasSubstr("not yet")));
  EXPECT_EQ(test::input_error_of([] { bus::fail_to_listen("in use", EADDRINUSE); }), "in use");
}

/// Each waits on a pipe that never ends, so only a handler that needs nothing of the busy thread can stop it.
TEST(BadDay, ASignalEndsEveryCommandWhateverItIsDoingAndLeavesNoOutput) {
  const test::Study study(10, 3);
  const std::string pipe = study / "pipe";
  const std::string out = study / "out";
  const std::string piped = "data.daily=" + pipe;
  struct Case {
    std::vector<std::string> command;
    int signal;
    int status;
  };
  for (const auto& [command, signal, status] :
       std::vector<Case>{{{"indaba", "replay", "--daily", pipe, "--out", out}, SIGTERM, 1},
                         {{"indaba", "replay", "--daily", pipe, "--out", out}, SIGINT, 1},
                         {{"indaba", "import", pipe}, SIGINT, 128 + SIGINT},
                         {study.indabad("check-feed", {piped}), SIGTERM, 128 + SIGTERM},
                         {study.indabad("run", {piped}), SIGTERM, 0}}) {
    ASSERT_EQ(mkfifo(pipe.c_str(), 0600), 0);
    test::Process process(command);
    const std::ofstream writer(pipe);  // It opens once the command reads.
    process.signal(signal);
    EXPECT_EQ(process.wait(), status) << command[1] << process.err();
    EXPECT_FALSE(fs::exists(out));
    fs::remove(pipe);
  }
}

TEST(BadDay, AnInterruptedGenerateLeavesTheFolderAsItWas) {
  const test::Study study(10, 3);
  const std::string before = test::read_file(study / "daily.csv");
  test::Process process({"indaba", "generate", "--out", study / "", "--days", "2000", "--stocks", "500"});
  ASSERT_TRUE(test::eventually([&] { return fs::exists(study / ".unfinished/daily.csv"); }));
  process.signal(SIGTERM);

  EXPECT_EQ(process.wait(), 1);
  EXPECT_FALSE(fs::exists(study / ".unfinished"));
  EXPECT_EQ(test::read_file(study / "daily.csv"), before);
}

TEST(BadDay, BackupsWorkEachNightWhileTheServicesRunAndOneRestores) {
  const test::Study study(25, 3);
  const fs::path out = study / "not/yet/made";
  const auto back_up = [&] {
    return test::run({"indabad", "backup", "--state", study.state(), "--out", out, "--keep", "2"});
  };
  EXPECT_EQ(back_up().status, 2);
  test::Process services(study.indabad("run", {"feed.speed=60000"}));
  ASSERT_TRUE(test::reaches_event(study, 50)) << services.err();
  ASSERT_EQ(back_up().status, 0);
  study.write("not/yet/made/2001-01-01T000000Z/notes.txt", "not a backup");
  ASSERT_EQ(back_up().status, 0);
  EXPECT_THAT(back_up().out, HasSubstr("Deleted 1 older backup."));
  test::expect_stops_cleanly(services);

  std::set<fs::path> folders;
  for (const auto& entry : fs::directory_iterator{out}) {
    if (entry.is_directory()) folders.insert(entry.path());
  }
  ASSERT_EQ(folders.size(), 3);
  fs::remove_all(study.state());
  fs::copy(*folders.rbegin(), study.state());
  EXPECT_GE(std::stoi(test::sql(study / "state/journal.sqlite", "SELECT count(*) FROM events")), 50);
  test::expect_finishes_as_the_backtest(study);
}

}  // namespace
}  // namespace indaba
