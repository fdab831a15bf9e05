
#include <gmock/gmock.h>

#include "running_indaba.hpp"

namespace indaba::test {
namespace {

using testing::HasSubstr;

class Analyzing : public testing::Test {
 protected:
  void replay(int days, const std::vector<std::string>& more = {}) {
    std::vector<std::string> command{"replay", "--config", generated_market(folder / "market", days), "--out",
                                     run};
    command.insert(command.end(), more.begin(), more.end());
    indaba(command);
  }

  TempDir folder;
  const std::filesystem::path run = folder / "run";
};

TEST_F(Analyzing, NeedsNothingButTheFolderAndAgreesWithItsFiles) {
  std::filesystem::copy(source_file("libs/config/data/XJSE.toml"), folder / "calendar.toml");
  replay(7, {"--set", "market.calendar=" + (folder / "calendar.toml").string()});
  std::filesystem::remove_all(folder / "market");
  std::filesystem::remove(folder / "calendar.toml");
  const auto moved = folder / "moved";
  std::filesystem::rename(run, moved);

  const auto verdict = indaba({"analyze", moved, "--simulations", "200"});
  const auto analysis = read_json(moved / "analysis.json");
  EXPECT_THAT(verdict, testing::StartsWith(analysis["verdict"]["headline"].get<std::string>()));
  EXPECT_THAT(read_file(moved / "report.html"),
              HasSubstr(analysis["verdict"]["headline"].get<std::string>()));
  EXPECT_EQ(analysis["verdict"]["notes"].dump(), "[]");
  EXPECT_EQ(analysis["overfitting"]["net"]["trials"], 2);
  EXPECT_EQ(analysis["statarb"]["intraday_book"]["net"]["cmc"]["status"], "tested");
  EXPECT_EQ(analysis["statarb"]["daily_totals"]["net"]["cm"]["status"], "not testable");
  EXPECT_FALSE(analysis["statarb"]["daily_totals"]["net"]["cm"].contains("min_t"));

  const auto pnl = read_csv(moved / "pnl.csv");
  EXPECT_EQ(analysis["wealth"]["net"].back(), std::stod(pnl.back().at("wealth_net")));
  double cost = 0, traded = 0, fees = 0;
  for (const auto& row : pnl) cost += std::stod(row.at("cost"));
  EXPECT_NEAR(analysis["costs"]["total"], cost, 1e-12);
  std::map<std::pair<bool, std::string>, double> held;
  for (const auto& row : read_csv(moved / "controls.csv")) {
    for (const std::string stock : analysis["run"]["universe"]) {
      const double weight = std::stod(row.at(stock));
      traded += std::abs(weight - std::exchange(held[{row.at("step") == "daily", stock}], weight));
    }
  }
  EXPECT_NEAR(analysis["costs"]["traded"], traded, 1e-9);
  for (const auto* part : {"spread", "commission", "impact", "tax"})
    fees += analysis["account"][part].get<double>();
  EXPECT_LT(fees, 0);
}

TEST_F(Analyzing, GivesTheSameBytesForASeedAndTestsTheChosenStretch) {
  replay(3);
  const auto analysis = [this](const std::string& seed, const std::string& jobs) {
    indaba({"analyze", run, "--out", folder / "out", "--skip", "30", "--periods", "100", "--level", "0.1",
            "--simulations", "200", "--seed", seed, "--jobs", jobs});
    return read_file(folder / "out/analysis.json") + read_file(folder / "out/report.html");
  };
  const auto first = analysis("5", "1");
  EXPECT_TRUE(first == analysis("5", "2"));
  EXPECT_FALSE(first == analysis("6", "2"));
  const auto test = read_json(folder / "out/analysis.json")["statarb"]["all_steps"]["gross"]["cm"];
  EXPECT_EQ(test["periods"], 100);
  EXPECT_EQ(test["level"], 0.1);
}

TEST_F(Analyzing, DoesWhatItCanWithoutAJournal) {
  replay(2);
  std::filesystem::remove(run / "journal.sqlite");
  EXPECT_THAT(indaba({"analyze", run, "--simulations", "200"}), HasSubstr("Without journal.sqlite"));
  const auto analysis = read_json(run / "analysis.json");
  EXPECT_EQ(analysis["statarb"]["all_steps"]["net"]["cm"]["status"], "tested");
  EXPECT_EQ(analysis["population"]["reason"], "the run's folder has no journal");
}

TEST_F(Analyzing, MentionsTheOperatorsCommandsAndOptionsThatDoNothing) {
  replay(2);
  auto manifest = nlohmann::ordered_json::parse(read_file(run / "run.json"));
  manifest["commands"] = {{{"after_event", 9}, {"command", "halt"}, {"given_at", "2024-01-08T08:00:00Z"}}};
  folder.write("run/run.json", manifest.dump());
  const auto outcome = test::run(
      {"indaba", "analyze", run, "--simulations", "200", "--periods", "5000", "--set", "experts.short=4"});
  EXPECT_THAT(outcome.err, HasSubstr("--set experts.short has no effect"));
  EXPECT_THAT(outcome.out, HasSubstr("only 180 steps to test"));
  const std::string mention = "halt at 2024-01-08T08:00:00Z";
  EXPECT_THAT(outcome.out, HasSubstr(mention));
  const auto page = read_file(run / "report.html");
  EXPECT_NE(page.find(mention, page.find("From the model to the paper account")), std::string::npos);
}

TEST_F(Analyzing, NamesWhatIsWrongWithAFolder) {
  replay(2);
  EXPECT_THAT(refusal_of({"analyze", folder / "absent"}), HasSubstr("is not a folder"));
  EXPECT_THAT(refusal_of({"analyze", folder / "market"}), HasSubstr("has no run.json"));
  EXPECT_THAT(refusal_of({"analyze", run, "--blocks", "64"}), HasSubstr("the limit is 24 blocks"));

  const auto with_file = [this](const std::string& name, const std::string& content) {
    const auto original = read_file(run / name);
    folder.write("run/" + name, content);
    auto refusal = refusal_of({"analyze", run});
    folder.write("run/" + name, original);
    return refusal;
  };
  const auto pnl = read_file(run / "pnl.csv");
  EXPECT_THAT(with_file("pnl.csv", pnl.substr(0, pnl.size() - 3)),
              HasSubstr("pnl.csv:181: the line is cut short"));
  EXPECT_THAT(with_file("pnl.csv", std::string{pnl}.replace(pnl.find(",bar,0"), 6, ",bar,nan")),
              HasSubstr("pnl.csv:2: gross is \"nan\""));
  EXPECT_THAT(with_file("run.json", "{"), HasSubstr("run.json is damaged"));
  EXPECT_THAT(with_file("run.json", R"({"format_version": 99})"), HasSubstr("has format 99"));
  EXPECT_THAT(with_file("journal.sqlite", "not a database"), HasSubstr("journal.sqlite"));
  EXPECT_FALSE(std::filesystem::exists(run / "report.html"));
}

TEST_F(Analyzing, KeepsEveryKeyAndEveryFitOfVersion01) {
  const auto stored = source_file("tests/data/release/run");
  indaba({"analyze", stored, "--out", run});
  const auto got = read_json(run / "analysis.json").flatten();
  auto wanted = read_json(stored / "analysis.json").flatten();
  wanted.erase("/verdict/notes");
  for (const auto& [key, value] : wanted.items()) {
    ASSERT_TRUE(got.contains(key)) << key;
    // A fit is found to about seven digits.
    if (!value.is_number_float()) continue;
    EXPECT_NEAR(got[key], value, 1e-5 * std::abs(value.get<double>()) + 1e-9) << key;
  }
}

TEST_F(Analyzing, ReportsARuinAsItsSweepDoes) {
  const std::string prices = source_file("tests/data/faults/ruin/d.csv");
  indaba({"replay", "--daily", prices, "--out", run});
  const auto account = read_csv(run / "account.csv");
  const auto ruin =
      std::ranges::find_if(account, [](const CsvRow& row) { return std::stod(row.at("equity")) <= 0; });
  ASSERT_NE(ruin, account.end());
  const auto ruined = "ruined on " + ruin->at("time").substr(0, 10);
  EXPECT_THAT(
      indaba({"analyze", run, "--simulations", "200"}),
      testing::AllOf(HasSubstr(ruined), HasSubstr("-100.0% in the paper account"), HasSubstr(" ZAc")));
  EXPECT_THAT(read_file(run / "report.html"), HasSubstr("Paper account, " + ruined + "</th><td>-100.0%"));
  EXPECT_THAT(indaba({"sweep", "--set", "data.daily=" + prices, "--out", folder / "sweep", "--vary",
                      "account.band_percent=0.5"}),
              HasSubstr("-100.0%  " + ruined));
}

TEST_F(Analyzing, TheRealJseStudyLosesAfterCosts) {
  const auto config = outside_file("conformance/jse_daily/case.toml");
  if (!config) GTEST_SKIP() << "the real market data is absent";
  indaba({"replay", "--config", *config, "--out", run});
  indaba({"analyze", run, "--simulations", "200"});
  const auto analysis = read_json(run / "analysis.json");
  EXPECT_EQ(analysis["verdict"]["outcome"], "loses");
  EXPECT_EQ(analysis["overfitting"]["gross"]["trials"], 1629 / 60);
  const auto experts = read_csv(run / "experts.csv");
  ASSERT_EQ(analysis["population"]["experts"].size(), experts.size());
  EXPECT_EQ(analysis["population"]["experts"][700]["wealth"].back(), std::stod(experts[700].at("wealth")));
  const auto stretch = nlohmann::json::parse(indaba(
      {"statarb", run / "pnl.csv", "--column", "gross", "--skip", "30", "--periods", "400", "--json"}));
  EXPECT_NEAR(stretch["min_t"], 1.915527, 1e-4);
}

}  // namespace
}  // namespace indaba::test
