// Folders that version 0.1 stored open, are analysed and go on, with that version's numbers.

#include <nlohmann/json.hpp>

#include "config/config.hpp"
#include "running.hpp"
#include "store/setting_changes.hpp"
#include "support/sql.hpp"

namespace indaba {
namespace {

using Json = nlohmann::json;
using Path = std::filesystem::path;
using test::read_file;
using testing::HasSubstr;

/// Later versions may add keys.
void expect_holds(const Json& got, const Json& wanted, const std::string& place) {
  if (wanted.is_number() && got.is_number()) {
    EXPECT_NEAR(got.get<double>(), wanted.get<double>(), 1e-9 * std::max(1.0, std::abs(wanted.get<double>())))
        << place;
  } else if (wanted.is_object()) {
    for (const auto& [key, value] : wanted.items())
      expect_holds(got.value(key, Json{}), value, std::string{place}.append("/").append(key));
  } else if (wanted.is_array() && got.size() == wanted.size()) {
    for (std::size_t i = 0; i < wanted.size(); ++i)
      expect_holds(got[i], wanted[i], place + "/" + std::to_string(i));
  } else {
    EXPECT_EQ(got, wanted) << place;
  }
}

class Release : public testing::Test {
 protected:
  Release() {
    std::filesystem::copy(test::source_file("tests/data/release"), folder.path(),
                          std::filesystem::copy_options::recursive);
    for (const char* file : {"file.toml", "push.toml"})
      folder.write(file, read_file(folder / file) + test::free_endpoints_toml());
  }

  std::vector<std::string> indabad(const std::string& command, const std::string& feed) const {
    std::vector<std::string> words{"indabad", command, "--config", folder / (feed + ".toml")};
    if (command == "run" || command == "ingest" || command == "learner")
      words.insert(words.end(), {"--state", state(feed)});
    return words;
  }

  Path state(const std::string& feed) const { return folder / (feed + "_feed/state"); }

  Path exported(const std::string& feed) const {
    const auto outcome = test::run({"indabad", "export", "--state", state(feed), "--out", folder / "export"});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return folder / "export";
  }

  /// Returns its analysis.
  static Json expect_analysed_as(const Path& run, const Path& analysis_file) {
    Json wanted = Json::parse(read_file(analysis_file));
    const auto outcome = test::run({"indaba", "analyze", run});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    Json got = Json::parse(read_file(run / "analysis.json"));
    wanted["run"].erase("name");
    wanted["run"].erase("notes");
    for (const char* key :
         {"run", "performance", "costs", "account", "benchmarks", "overfitting", "wealth"}) {
      if (wanted.contains(key)) expect_holds(got[key], wanted[key], key);
    }
    return got;
  }

  void expect_start_of_the_run(const Path& run, const char* file) const {
    EXPECT_TRUE(read_file(folder / "run" / file).starts_with(read_file(run / file))) << file;
  }

  test::TempDir folder;
};

TEST_F(Release, ARunsFolderIsAnalysedAsItWas) {
  const Json analysis = expect_analysed_as(folder / "run", folder / "run/analysis.json");
  EXPECT_EQ(analysis["verdict"]["outcome"], "loses");
}

TEST_F(Release, ANewBacktestGivesItsBytesOnlyIfTheDeadStockIsKept) {
  const auto difference_with = [&](const std::string& setting) {
    const auto outcome = test::run(
        {"indaba", "replay", "--config", folder / "file.toml", "--set", setting, "--out", folder / "new"});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return test::first_difference(folder / "new", folder / "run");
  };
  EXPECT_EQ(difference_with("universe.stale_days=0"), "");
  EXPECT_NE(difference_with("universe.size=15"), "");
}

TEST_F(Release, StateFoldersAreExportedAndAuditedWithoutBeingChanged) {
  for (const std::string feed : {"file", "push"}) {
    const std::string stored = read_file(state(feed) / "results.sqlite");
    const Path run = exported(feed);
    EXPECT_GT(test::read_csv(run / "pnl.csv").size(), 100);
    EXPECT_EQ(test::read_csv(run / "members.csv").size(), 5);
    for (const char* file : {"pnl.csv", "controls.csv"}) expect_start_of_the_run(run, file);
    EXPECT_THAT(test::run({"indaba", "replay", "--journal", state(feed)}).out, HasSubstr("gives the same"));
    EXPECT_TRUE(read_file(state(feed) / "results.sqlite") == stored);
  }
}

TEST_F(Release, AHaltedFileFeedGoesOnUnderItsOwnRules) {
  test::Process learner(indabad("learner", "file"));
  ASSERT_TRUE(test::eventually([&] {
    return test::run(indabad("status", "file")).out.find("flattening") != std::string::npos;
  })) << learner.err();
  ASSERT_THAT(test::run(indabad("resume", "file")).out, HasSubstr("after event 152"));
  const auto ingest = test::run(indabad("ingest", "file"));
  ASSERT_EQ(ingest.status, 0) << ingest.err;
  ASSERT_EQ(learner.wait(), 0) << learner.err();

  const Path run = exported("file");
  for (const char* file : {"pnl.csv", "controls.csv", "experts.csv"})
    EXPECT_TRUE(read_file(run / file) == read_file(folder / "run" / file)) << file;
  for (const char* file : {"fills.csv", "account.csv"})
    EXPECT_TRUE(read_file(run / file) == read_file(folder / "file_feed/continued" / file)) << file;
  expect_analysed_as(run, folder / "file_feed/continued/analysis.json");
  EXPECT_EQ(test::run({"indaba", "replay", "--journal", state("file")}).status, 0);
  EXPECT_EQ(test::sql(state("file") / "results.sqlite", "PRAGMA user_version"), "2");
}

TEST_F(Release, APushFeedGoesOnUnderItsOwnRules) {
  const std::string url = "tcp://127.0.0.1:" + std::to_string(test::free_port());
  auto command = indabad("run", "push");
  command.insert(command.end(),
                 {"--set", "feed.url=" + url, "--set", "feed.rehearse_from=2024-01-18T12:00:00+02:00"});
  test::Process services(command);
  const auto pushed = test::run({"/usr/bin/python3", test::source_file("examples/push_bars.py"), url,
                                 folder / "bars.csv", folder / "daily.csv"});
  ASSERT_EQ(pushed.status, 0) << pushed.err << services.err();
  // The last close waits for the dead stock, and the rehearsal's clock stands still.
  ASSERT_TRUE(test::eventually([&] {
    return test::sql(state("push") / "results.sqlite", "SELECT count(*) FROM steps") == "382";
  })) << services.err();
  test::expect_stops_cleanly(services);

  const Path run = exported("push");
  for (const char* file : {"pnl.csv", "controls.csv", "fills.csv", "account.csv"})
    expect_start_of_the_run(run, file);
  EXPECT_TRUE(read_file(run / "experts.csv") == read_file(folder / "push_feed/continued/experts.csv"));
  expect_analysed_as(run, folder / "push_feed/continued/analysis.json");
}

TEST_F(Release, AStateWithTheBuiltInSectorsKeepsThoseThatItHad) {
  const auto first = config::from_json(read_file(folder / "built_in_sectors.json"), "the release");
  const auto continued = store::as_continuation_of(first, config::load());
  EXPECT_THAT(store::setting_changes(first, continued), testing::IsEmpty());
  EXPECT_NE(continued.model.clusters, config::load().model.clusters);
}

TEST_F(Release, AskingForStaleDaysIsAChange) {
  auto command = indabad("learner", "file");
  command.insert(command.end(), {"--set", "universe.stale_days=10"});
  EXPECT_THAT(test::run(command).err, testing::ContainsRegex("universe.stale_days = 0.*indabad change"));
}

}  // namespace
}  // namespace indaba
