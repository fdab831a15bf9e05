#include <sstream>

#include <gmock/gmock.h>

#include "base/random.hpp"
#include "support/process.hpp"
#include "support/study.hpp"

namespace indaba {
namespace {

using test::read_file;
using testing::AllOf;
using testing::HasSubstr;

/// Scales each row's prices and volume at random, from the first row whose stamp is later than `moment`.
std::string with_another_future(const std::filesystem::path& file, const std::string& moment) {
  base::Random random(7);
  std::string text = read_file(file).substr(0, 4) + ",symbol,open,high,low,close,volume\n";
  for (const auto& row : test::read_csv(file)) {
    const std::string stamp = row.contains("time") ? row.at("time") : row.at("date");
    const bool later = (row.contains("time") ? stamp : stamp + "T17:00:00+02:00") > moment;
    const double factor = later ? random.uniform(1.01, 1.05) : 1;
    text += stamp + "," + row.at("symbol");
    for (const char* column : {"open", "high", "low", "close", "volume"}) {
      text += "," + std::to_string(std::stod(row.at(column)) * factor);
    }
    text += "\n";
  }
  return text;
}

std::string rows_until(const std::filesystem::path& file, const std::string& moment) {
  std::istringstream lines(read_file(file));
  std::string kept;
  for (std::string line; std::getline(lines, line);) {
    if (line.substr(0, moment.size()) <= moment) kept += line + "\n";
  }
  return kept;
}

/// The parameter is added to the configuration.
class ChangingTheFuture : public testing::TestWithParam<const char*> {};

TEST_P(ChangingTheFuture, ChangesNothingUpToThatMoment) {
  // In mid-day, at the window's end, at the close, and at the first bar; with a ranked universe.
  for (const std::string moment : {"2024-01-22T12:00:00+02:00", "2024-01-22T16:30:00+02:00",
                                   "2024-01-22T17:00:00+02:00", "2024-01-23T09:15:00+02:00"}) {
    const test::Study study(14, 17, 1, 0.8);
    study.configure(GetParam());
    const auto before = study.backtest("before");
    for (const char* file : {"bars.csv", "daily.csv"})
      study.write(file, with_another_future(study / file, moment));
    const auto after = study.backtest("after");
    for (const char* file : {"pnl.csv", "controls.csv", "fills.csv", "account.csv"}) {
      const std::string past = rows_until(before / file, moment);
      EXPECT_GT(past.size(), 10'000) << file;
      EXPECT_TRUE(rows_until(after / file, moment) == past) << file << " up to " << moment;
      EXPECT_TRUE(read_file(after / file) != read_file(before / file)) << file;
    }
  }
}

INSTANTIATE_TEST_SUITE_P(Policies, ChangingTheFuture,
                         testing::Values("", test::kKeenPolicy, test::kOwnRules,
                                         "[universe]\nsize = 9\nliquidity_days = 1\nrerank_days = 1\n"));

TEST(Replay, TwoRunsGiveTheSameBytes) {
  const test::Study study(12);
  EXPECT_EQ(test::first_difference(study.backtest("one"), study.backtest("two")), "");
}

TEST(Replay, RecordsItsConfigurationInputsAndUniverse) {
  const test::Study study(2);
  const std::string hash = test::run({"sha256sum", study / "bars.csv"}).out.substr(0, 64);
  EXPECT_THAT(read_file(study.backtest() / "run.json"),
              AllOf(HasSubstr(hash), HasSubstr("\"shrinkage\": 0.5"), HasSubstr("\"FIN01\""),
                    HasSubstr("\"format_version\": 1")));
}

TEST(Replay, GrowsTheCashIndexByTheCalendarDay) {
  const test::Study study(6);
  ASSERT_EQ(test::run({"indaba", "replay", "--daily", study / "daily.csv", "--set",
                       "riskfree.annual_percent=36.5", "--out", study / "run"})
                .status,
            0);
  const auto steps = test::read_csv(study / "run/pnl.csv");
  EXPECT_EQ(steps.front().at("cash_index"), "1");
  EXPECT_NEAR(std::stod(steps.back().at("cash_index")), 1.007021035, 1e-9) << "1.001 to the seventh";
}

struct BadInput {
  std::string name;
  std::string last_row;
  std::string setting;
  std::string complaint;
};

class ReplayRefuses : public testing::TestWithParam<BadInput> {};

TEST_P(ReplayRefuses, WithOneLineAndNoDamage) {
  const test::Study study(8, 3);
  const auto earlier = study.backtest("earlier");
  const auto untouched = study.backtest("untouched");
  study.write("daily.csv", read_file(study / "daily.csv") + GetParam().last_row);
  for (const auto& out : {earlier, study / "new"}) {
    const auto outcome = test::run(
        {"indaba", "replay", "--config", study.config_file(), "--set", GetParam().setting, "--out", out});
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, testing::ContainsRegex(GetParam().complaint));
    EXPECT_EQ(std::ranges::count(outcome.err, '\n'), 1) << outcome.err;
    EXPECT_EQ(outcome.out, "");
  }
  EXPECT_FALSE(std::filesystem::exists(study / "new"));
  EXPECT_EQ(test::first_difference(earlier, untouched), "");
  EXPECT_EQ(read_file(earlier / "run.json"), read_file(untouched / "run.json"));
}

INSTANTIATE_TEST_SUITE_P(
    Cases, ReplayRefuses,
    testing::Values(
        BadInput{"AShortRow", "2024-01-18,FIN01,5,5\n", "universe.size=9", "daily.csv:26: "},
        BadInput{"AWordForAPrice", "2024-01-18,FIN01,5,5,5,five,1\n", "universe.size=9",
                 "daily.csv:26: .*five"},
        BadInput{"AnInfinitePrice", "2024-01-18,FIN01,5,5,5,inf,1\n", "universe.size=9",
                 "daily.csv:26: .*inf"},
        BadInput{"ANegativePrice", "2024-01-18,FIN01,5,5,5,-5,1\n", "universe.size=9",
                 "daily.csv:26: .*positive"},
        BadInput{"RowsOutOfOrder", "2024-01-05,FIN01,5,5,5,5,1\n", "universe.size=9",
                 "daily.csv:26: .*order"},
        BadInput{"AnUnknownKey", "", "experts.shrot=4", "experts.shrot; did you mean experts.short"},
        BadInput{"ALookBackOfZero", "", "experts.long=0", "experts.long must be from 1"},
        BadInput{"AnUnknownPolicy", "", "policy.kind=costaware", "policy.kind cannot be .*cost_aware"},
        BadInput{"NoPrior", "", "policy.prior=0", "policy.prior must be from"},
        BadInput{"AShortHorizon", "", "policy.horizon=0.5", "policy.horizon must be from 1"},
        BadInput{"ANegativeCost", "", "policy.cost_bp=-1", "policy.cost_bp must be from 0"},
        BadInput{"NegativeStaleDays", "", "universe.stale_days=-1", "universe.stale_days must be from 0"},
        BadInput{"AnEmptyWindow", "", "market.skip_open_minutes=500", "leave no bar to trade"},
        BadInput{"TooLittleData", "", "experts.short=100", "too little data to trade"}),
    [](const auto& test) { return test.param.name; });

TEST(Replay, LeavesOtherFilesAloneAndRemovesAnOutdatedReport) {
  const test::Study study(2);
  study.backtest("run");
  study.write("run/notes.txt", "mine");
  study.write("run/report.html", "old");
  study.backtest("run");
  EXPECT_EQ(read_file(study / "run/notes.txt"), "mine");
  EXPECT_FALSE(std::filesystem::exists(study / "run/report.html"));
}

TEST(Replay, SaysWhyABookOrTheAccountStayedEmptyOrTradingBeganLate) {
  const test::Study study(12, 3);
  const auto warnings_with = [&](const std::string& setting) {
    return test::run({"indaba", "replay", "--config", study.config_file(), "--set", setting, "--out",
                      study / "run"})
        .err;
  };
  EXPECT_THAT(warnings_with("market.bar_minutes=120"), HasSubstr("the intraday book never held anything"));
  EXPECT_THAT(warnings_with("account.capital=100"), HasSubstr("the paper account made no fill"));
  const auto late =
      study.write("late.csv", test::run({"grep", "-v", "^2024-01-0[89].*IND02", study / "daily.csv"}).out);
  EXPECT_THAT(test::run({"indaba", "replay", "--daily", late, "--out", study / "run"}).err,
              HasSubstr("trading waited until 2024-01-10 for IND02's first price"));
}

TEST(Replay, AStockNamedCashKeepsAColumnOfItsOwn) {
  const test::Study study(8, 3);
  const auto daily = study.write(
      "cash.csv", test::run({"sed", "s/FIN01/CASH/; s/IND02/CASH.STOCK/", study / "daily.csv"}).out);
  ASSERT_EQ(test::run({"indaba", "replay", "--daily", daily, "--out", study / "run"}).status, 0);
  EXPECT_THAT(read_file(study / "run/controls.csv"),
              testing::StartsWith("time,step,CASH.STOCK,CASH.STOCK.STOCK,RES03,CASH\n"));
}

TEST(Generate, NeverOverwritesRealData) {
  const test::TempDir folder;
  const auto bars = folder.write("bars.csv", "mine");
  EXPECT_EQ(test::run({"indaba", "generate", "--out", folder.path()}).status, 2);
  EXPECT_EQ(read_file(bars), "mine");
}

TEST(Programs, ExplainThemselves) {
  EXPECT_THAT(test::run({"indaba", "--version"}).out, testing::MatchesRegex("indaba [0-9.]+\n"));
  for (const char* command : {"replay", "analyze", "import", "generate", "sweep", "statarb", "pbo"}) {
    const auto help = test::run({"indaba", command, "--help"});
    EXPECT_EQ(help.status, 0);
    EXPECT_THAT(help.out,
                AllOf(HasSubstr("--set"), HasSubstr(std::string{"Examples:\n  indaba "} + command)));
  }
  EXPECT_EQ(test::run({"indaba"}).status, 2);
  EXPECT_EQ(test::run({"indaba", "replay", "--no-such-flag"}).status, 2);
}

}  // namespace
}  // namespace indaba
