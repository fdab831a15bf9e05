#include <sstream>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "running_indaba.hpp"

namespace indaba::test {
namespace {

using nlohmann::json;
using testing::HasSubstr;

std::string reference(const std::string& name) { return source_file("tests/stats/data/" + name); }

std::string repeated(const std::string& line, int times) {
  std::string text;
  while (times-- > 0) text += line;
  return text;
}

TEST(Statarb, PrintsTheReferenceFigures) {
  const auto result = json::parse(indaba({"statarb", reference("arbitrage.csv"), "--json"}));
  EXPECT_NEAR(result["mu"], 0.0022586355, 1e-9);
  EXPECT_NEAR(result["sigma2"], 0.00023009726, 1e-9);
  EXPECT_NEAR(result["lambda"], -0.2026512, 1e-6);
  EXPECT_NEAR(result["t_mu"], 8.465244, 1e-4);
  EXPECT_NEAR(result["t_lambda"], 5.676238, 1e-4);
  EXPECT_NEAR(result["min_t"], 5.676238, 1e-4);
  EXPECT_NEAR(result["critical_value"], 0.76, 0.06);
  EXPECT_EQ(result["p_value"], 1.0 / 5001);
  EXPECT_THAT(indaba({"statarb", reference("noise.csv")}),
              HasSubstr("no statistical arbitrage, as no clear profit shows (Min-t -1.49"));
  EXPECT_THAT(indaba({"statarb", reference("arbitrage.csv"), "--model", "UMC"}), HasSubstr("t(theta + 1)"));
}

TEST(Statarb, ReadsASpreadsheetsExportAndDropsLeadingZeros) {
  std::string csv =
      "\xEF\xBB\xBF"
      "Desk;Profit;Other\r\n" +
      repeated("a;0,0;1\r\n", 5);
  for (const auto& row : read_csv(reference("noise.csv"))) {
    auto number = fmt::format("{:.14f}", std::stod(row.at("pnl")));
    csv += fmt::format("a;{};1\r\n", number.replace(number.find('.'), 1, ","));
  }
  const TempDir folder;
  const auto file = folder.write("profits.csv", csv);
  EXPECT_NEAR(json::parse(indaba({"statarb", file, "--column", "Profit", "--json"}))["min_t"], -1.486556,
              1e-4);
  EXPECT_THAT(refusal_of({"statarb", file}), HasSubstr("give --column and one of: Profit, Other"));
}

TEST(Statarb, WarnsOfLevelsAndOfTooFewPeriods) {
  std::string csv = "wealth\n";
  double wealth = 1;
  for (const auto& row : read_csv(reference("noise.csv")))
    csv += fmt::format("{}\n", wealth += std::stod(row.at("pnl")));
  const TempDir folder;
  const auto levels = run({"indaba", "statarb", folder.write("wealth.csv", csv), "--periods", "5000"});
  EXPECT_THAT(levels.out, testing::StartsWith("warning: these values look like levels"));
  EXPECT_THAT(levels.err, HasSubstr("--periods asks for 5000, but there are only"));
  for (const auto* name : {"noise.csv", "arbitrage.csv", "rising_risk.csv"}) {
    const auto profits = run({"indaba", "statarb", reference(name), "--periods", "100"});
    EXPECT_THAT(profits.out + profits.err,
                testing::AllOf(HasSubstr("Min-t"), testing::Not(HasSubstr("warning"))));
  }
}

TEST(Statarb, GivesAReasonAndNoNumberForABadSeries) {
  const TempDir folder;
  const auto refusal = [&](const std::string& rows) {
    return refusal_of({"statarb", folder.write("a.csv", "pnl\n" + rows)});
  };
  EXPECT_THAT(refusal("1\n2\n3\n"), HasSubstr("not testable: the series is too short"));
  EXPECT_THAT(refusal(repeated("1\n2\n", 30) + "nan\n"),
              testing::AllOf(HasSubstr("not testable"), HasSubstr(":62")));
  EXPECT_THAT(refusal(repeated("0.5\n", 60)), HasSubstr("not testable: the series is constant"));
  const auto result = json::parse(run({"indaba", "statarb", folder / "a.csv", "--json"}).out);
  EXPECT_EQ(result["status"], "not testable");
  EXPECT_FALSE(result.contains("min_t"));
  EXPECT_THAT(refusal_of({"statarb", reference("noise.csv"), "--simulations", "999999999"}),
              HasSubstr("the limit is"));
  EXPECT_THAT(refusal_of({"statarb", reference("noise.csv"), "--model", "xm"}),
              HasSubstr("cm, um, cmc or umc"));
}

TEST(PboCommand, PrintsTheReferenceFigures) {
  EXPECT_EQ(json::parse(indaba({"pbo", reference("trials_noise.csv"), "--json"}))["pbo"], 0.6538461538461539);
  EXPECT_THAT(indaba({"pbo", reference("trials_noise.csv"), "--blocks", "8"}), HasSubstr("PBO 65.7%"));
}

TEST(PboCommand, DoesNotTakeRowNumbersForATrial) {
  std::istringstream lines(read_file(reference("trials_noise.csv")));
  std::string csv, line;
  for (int row = -1; std::getline(lines, line); ++row)
    csv += (row < 0 ? "day" : std::to_string(row)) + "," + line + "\n";
  const TempDir folder;
  const auto outcome = run({"indaba", "pbo", folder.write("trials.csv", csv), "--json"});
  EXPECT_EQ(json::parse(outcome.out)["pbo"], 0.6538461538461539);
  EXPECT_THAT(outcome.err, HasSubstr("not taken as trials: day"));
}

TEST(PboCommand, RefusesWhatItCannotDo) {
  EXPECT_THAT(refusal_of({"pbo", reference("trials_noise.csv"), "--blocks", "64"}),
              HasSubstr("the limit is 24 blocks"));
  EXPECT_THAT(refusal_of({"pbo", reference("noise.csv")}), HasSubstr("not testable: it takes two trials"));
}

TEST(Spa, NamesThePlantedEdgeAndNoneInNoise) {
  const auto file = reference("trials_one_edge.csv");
  const auto result = json::parse(indaba({"spa", file, "--json"}));
  const auto rows = read_csv(file);
  std::string best;
  double best_mean = 0;
  for (const auto& trial : result["trials"]) {
    double mean = 0;
    for (const auto& row : rows) mean += std::stod(row.at(trial["name"])) / static_cast<double>(rows.size());
    EXPECT_NEAR(trial["mean"], mean, 1e-15);
    if (mean > best_mean) std::tie(best, best_mean) = std::pair{trial["name"].get<std::string>(), mean};
  }
  EXPECT_EQ(result["best"], best);
  EXPECT_LT(result["p_value"], 0.05);
  EXPECT_LE(result["p_value"], result["reality_check_p_value"]);
  EXPECT_EQ(result["mean_block"], 7);
  EXPECT_EQ(result["draws"], 2000);
  EXPECT_THAT(indaba({"spa", file}), HasSubstr("by more than luck (p <0.001): " + best));
  EXPECT_THAT(indaba({"spa", reference("trials_noise.csv")}), HasSubstr("level: none of"));
}

TEST(Spa, FollowsItsOptionsButNotTheThreads) {
  const auto with = [](const std::string& option, const std::string& value) {
    return json::parse(indaba({"spa", reference("trials_noise.csv"), "--json", option, value}))["trials"];
  };
  const auto usual = with("--jobs", "1");
  EXPECT_EQ(with("--jobs", "3"), usual);
  for (const auto* option : {"--seed", "--draws", "--mean-block"})
    EXPECT_NE(with(option, option[2] == 'd' ? "500" : "2"), usual) << option;
}

TEST(Commands, AreSuggestedAndHaveHelpByName) {
  EXPECT_THAT(refusal_of({"analyse", "run"}), HasSubstr("no command analyse; the nearest is analyze"));
  EXPECT_EQ(indaba({"help", "spa"}), indaba({"spa", "--help"}));
}

TEST(Spa, ATrialThatStartsLateIsRefusedAndNotLeftOut) {
  const TempDir folder;
  const auto file =
      folder.write("late.csv", "a,b\n" + repeated("0.5,\n-0.25,\n", 75) + repeated("0.25,0.5\n", 150));
  for (const std::vector<std::string>& command :
       {std::vector<std::string>{"spa", file}, {"pbo", file}, {"statarb", file, "--column", "b"}}) {
    EXPECT_THAT(refusal_of(command), HasSubstr("late.csv:152: column b is empty until here")) << command[0];
  }
}

TEST(Spa, SaysWhatIsNotTestableAndWarnsOfLevels) {
  const TempDir folder;
  EXPECT_THAT(refusal_of({"spa", folder.write("flat.csv", "a,b\n" + repeated("0.5,0\n", 30))}),
              HasSubstr("not testable: every trial is constant"));
  const auto outcome = run({"indaba", "spa", folder.write("short.csv", "a\n0.1\n-0.2\n0.3\n"), "--json"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_EQ(json::parse(outcome.out)["status"], "not testable");
  std::string wealth = "wealth\n";
  for (int day = 0; day < 30; ++day) wealth += fmt::format("{}\n", 1 + day / 64.0);
  EXPECT_THAT(run({"indaba", "spa", folder.write("wealth.csv", wealth)}).err,
              HasSubstr("column wealth looks like levels"));
}

}  // namespace
}  // namespace indaba::test
