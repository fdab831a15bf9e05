#include <csignal>
#include <numeric>

#include <fmt/format.h>
#include <gmock/gmock.h>

#include "running_indaba.hpp"

namespace indaba::test {
namespace {

using testing::HasSubstr;

class SweepCommand : public testing::Test {
 protected:
  SweepCommand() {
    folder.write("market/case.toml", read_file(config) + R"(
[sweep]
"experts.shrinkage" = [0.1, 0.5, 0.9]
"experts.short" = [[4, 10], [16, 22]]
)");
  }

  std::vector<std::string> command(const std::string& out, const std::vector<std::string>& more = {}) const {
    std::vector<std::string> words{"indaba", "sweep", "--config", config, "--out", folder / out};
    words.insert(words.end(), more.begin(), more.end());
    return words;
  }

  std::string results_in(const std::string& out) const {
    return read_file(folder / out / "sweep.csv") + read_file(folder / out / "sweep.json") +
           read_file(folder / out / "sweep.html");
  }

  TempDir folder;
  const std::string config = generated_market(folder / "market", 8);
};

TEST_F(SweepCommand, ATrialIsTheReplayOfItsConfiguration) {
  const auto outcome = run(command("out", {"--vary", "market.skip_open_minutes=10,30"}));
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, HasSubstr("12 trials ranked"));
  EXPECT_THAT(outcome.out, HasSubstr("PBO "));
  EXPECT_EQ(read_json(folder / "out/sweep.json")["deflated_sharpe"]["status"], "tested");

  EXPECT_THAT(
      read_file(folder / "out/sweep.csv"),
      testing::StartsWith("rank,trial,experts.shrinkage,experts.short,market.skip_open_minutes,sharpe,"));
  const auto third = read_json(folder / "out/sweep.json")["ranking"][2];
  std::vector<std::string> replay{"replay", "--config", config, "--out", folder / "run"};
  for (const auto& [key, value] : third["settings"].items()) {
    replay.insert(replay.end(), {"--set", key + "=" + value.get<std::string>()});
  }
  indaba(replay);
  EXPECT_NEAR(third["net_return"], std::stod(read_csv(folder / "run/pnl.csv").back().at("wealth_net")) - 1,
              1e-14);
  const auto account = read_csv(folder / "run/account.csv");
  EXPECT_NEAR(third["account_return"],
              std::stod(account.back().at("equity")) / std::stod(account[0].at("equity")) - 1, 1e-14);
}

TEST_F(SweepCommand, TakesDataByFlagAndNamesAKeyThatChangesNothing) {
  const auto daily = std::filesystem::path{config}.replace_filename("daily.csv");
  EXPECT_THAT(indaba({"sweep", "--daily", daily, "--out", folder / "out", "--vary", "policy.horizon=2,4",
                      "--vary", "experts.shrinkage=0.1,0.9", "--set", "experts.short=[2,3]"}),
              HasSubstr("varying policy.horizon changed no result"));
}

TEST_F(SweepCommand, ShardsMergeIntoTheUnshardedResult) {
  ASSERT_EQ(run(command("whole", {"--jobs", "1"})).status, 0);
  EXPECT_THAT(run(command("one", {"--shard", "1/2"})).out, HasSubstr("Shard 1/2 is done"));
  EXPECT_THAT(run(command("two", {"--shard", "2/2"})).err, HasSubstr("3 run now"));
  EXPECT_THAT(run(command("merged", {"--merge", folder / "one", "--merge", folder / "two"})).err,
              HasSubstr("0 run now, 6 reused"));
  EXPECT_EQ(results_in("merged"), results_in("whole"));
}

TEST_F(SweepCommand, TheSlurmScriptsTasksShareAFolder) {
  ASSERT_EQ(run(command("whole")).status, 0);
  const auto task = [this](int id, int first, int last, int count) {
    const std::string program = INDABA_PROGRAM;
    return run({source_file("deploy/sweep.slurm"), "--config", config, "--out", folder / "array"},
               {"INDABA=" + program, fmt::format("SLURM_ARRAY_TASK_ID={}", id),
                fmt::format("SLURM_ARRAY_TASK_MIN={}", first), fmt::format("SLURM_ARRAY_TASK_MAX={}", last),
                fmt::format("SLURM_ARRAY_TASK_COUNT={}", count)});
  };
  EXPECT_THAT(task(2, 2, 4, 2).err, HasSubstr("the array must be 1-N"));
  for (const int id : {3, 1, 4, 2}) EXPECT_EQ(task(id, 1, 4, 4).status, 0);
  EXPECT_EQ(results_in("array"), results_in("whole"));
}

TEST_F(SweepCommand, ResumesAfterBeingKilled) {
  const std::vector<std::string> more{
      "--vary", "experts.volatility_window=10,20,30,40,50,60,70,80,90,100,110,120", "--jobs", "1"};
  const auto stored = [this] {
    std::error_code absent;
    return std::ranges::count_if(std::filesystem::directory_iterator(folder / "killed/trials", absent),
                                 [](const auto& file) { return file.path().extension() == ".json"; });
  };
  Process first(command("killed", more));
  ASSERT_TRUE(eventually([&] { return stored() > 0; }));
  first.signal(SIGKILL);
  first.wait();
  const auto kept = stored();
  EXPECT_THAT(run(command("killed", more)).err,
              HasSubstr(fmt::format("{} run now, {} reused", 72 - kept, kept)));
  ASSERT_EQ(run(command("whole", more)).status, 0);
  EXPECT_EQ(results_in("killed"), results_in("whole"));
}

TEST_F(SweepCommand, AFolderOfVersion01KeepsItsNumbersThoughAStockDies) {
  const auto stored = source_file("tests/data/release/sweep");
  std::filesystem::copy(stored, folder / "old", std::filesystem::copy_options::recursive);
  const auto sweep_into = [this](const std::string& out) {
    indaba({"sweep", "--config", source_file("tests/data/release/file.toml"), "--out", folder / out, "--vary",
            "experts.shrinkage=0.1,0.9", "--blocks", "4"});
    return read_json(folder / out / "sweep.json").flatten();
  };
  auto wanted = read_json(stored / "sweep.json").flatten();
  wanted.erase("/version");
  for (int time = 0; time < 2; ++time) {
    const auto got = sweep_into("old");
    for (const auto& [key, value] : wanted.items()) EXPECT_EQ(got.at(key), value) << key;
  }
  EXPECT_NE(sweep_into("new").at("/ranking/0/net_return"), wanted.at("/ranking/0/net_return"));
}

TEST_F(SweepCommand, RefusesAHugeGridBeforeItMakesAnything) {
  std::vector<int> hundred(100);
  std::iota(hundred.begin(), hundred.end(), 1);
  std::vector<std::string> axes;
  for (const auto* key : {"universe.size", "experts.volatility_window"}) {
    axes.insert(axes.end(), {"--vary", fmt::format("{}={}", key, fmt::join(hundred, ","))});
  }
  EXPECT_THAT(run(command("out", axes)).err, HasSubstr("60000 trials are to run; the limit is 10000"));
  axes.insert(axes.end(), {"--vary", fmt::format("experts.long={}", fmt::join(hundred, ","))});
  const auto outcome = run(command("out", axes));
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("the grid has 6000000 trials; the limit is 100000"));
  EXPECT_FALSE(std::filesystem::exists(folder / "out"));
}

}  // namespace
}  // namespace indaba::test
