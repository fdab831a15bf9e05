#include <cmath>
#include <sstream>

#include <gmock/gmock.h>

#include "support/process.hpp"

namespace indaba {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

using Words = std::vector<std::string>;

class FormulaCommand : public testing::Test {
 protected:
  static test::Outcome run(const std::string& formula, Words options) {
    options.insert(options.begin(), {"indaba", "formula", formula});
    return test::run(options);
  }

  /// The values that it prints, in order.
  Words values(const std::string& formula, const Words& options) {
    const auto outcome = run(formula, options);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    Words all;
    for (auto& row : test::read_csv(folder_.write("out.csv", outcome.out))) all.push_back(row["value"]);
    return all;
  }

  std::string set(const std::string& key, const std::string& content) {
    return "--set=" + key + "=" + folder_.write(key + ".csv", content).string();
  }

  /// Thursday to Tuesday.
  std::string four_days() {
    return set("data.daily",
               "date,symbol,open,high,low,close,volume\n"
               "2024-01-11,AAA,100,101,99,100,10\n2024-01-12,AAA,100,103,99,102,20\n"
               "2024-01-15,AAA,51,53,50,52,60\n2024-01-16,AAA,52,54,51,53,80\n");
  }

  test::TempDir folder_;
};

TEST_F(FormulaCommand, GivesTheValuesOfAnIndependentImplementation) {
  const auto folder = test::source_file("tests/data/formulas");
  std::istringstream formulas(test::read_file(folder / "formulas.txt"));
  // Its header has quoted commas, so the columns are numbered in place of it.
  const std::string table = test::read_file(folder / "expected.csv");
  std::string header = "date,symbol";
  for (int column = 0; column < 30; ++column) header += "," + std::to_string(column);
  const auto expected =
      test::read_csv(folder_.write("expected.csv", header + table.substr(table.find('\n'))));

  int column = 0;
  for (std::string formula; std::getline(formulas, formula); ++column) {
    SCOPED_TRACE(formula);
    const auto outcome = run(formula, {"--daily", folder / "daily.csv"});
    ASSERT_EQ(outcome.status, 0) << outcome.err;
    auto rows = test::read_csv(folder_.write("out.csv", outcome.out));
    ASSERT_EQ(rows.size(), expected.size());
    for (std::size_t i = 0; i < rows.size(); ++i) {
      auto want = expected[i];
      ASSERT_EQ(rows[i]["date"] + rows[i]["symbol"], want["date"] + want["symbol"]);
      const std::string& value = want[std::to_string(column)];
      ASSERT_EQ(rows[i]["value"].empty(), value.empty()) << "row " << i;
      if (value.empty()) continue;
      ASSERT_NEAR(std::stod(rows[i]["value"]), std::stod(value),
                  std::max(1e-7 * std::abs(std::stod(value)), 1e-9))
          << "row " << i;
    }
  }
  EXPECT_EQ(column, 30);
}

TEST_F(FormulaCommand, TakesALeadingMinusAndLookbacks) {
  EXPECT_THAT(values("-high", {four_days()}), ElementsAre("-101", "-103", "-53", "-54"));
  EXPECT_THAT(values("sum(volume, n) * n2", {four_days(), "--n", "3", "--n2", "2"}),
              ElementsAre("", "", "180", "320"));
}

TEST_F(FormulaCommand, RestatesThePastAtASplit) {
  const Words options{four_days(), set("data.actions", "date,symbol,split\n2024-01-15,AAA,2\n")};
  EXPECT_THAT(values("delta(close, 1)", options), ElementsAre("", "2", "1", "1"));
  EXPECT_THAT(values("sum(volume, 3)", options), ElementsAre("", "", "120", "180"));
}

TEST_F(FormulaCommand, ADatedSignalIsKnownAfterThatClose) {
  const auto signals = set("data.signals", "date,symbol,News score\n2024-01-13,AAA,7\n2024-01-11,AAA,5\n");
  EXPECT_THAT(values("news_score", {four_days(), signals}), ElementsAre("", "5", "7", "7"));
  EXPECT_THAT(values("news_score", {four_days(), signals, "--set", "data.signals_known=close"}),
              ElementsAre("5", "5", "7", "7"));
}

TEST_F(FormulaCommand, FollowsTheWindowAndRestartsEachMorning) {
  std::string bars = "time,symbol,open,high,low,close,volume\n";
  for (const std::string day : {"2024-01-11", "2024-01-12"}) {
    for (const char* time : {"09:05", "09:10", "09:15", "09:20", "09:25", "17:00"}) {
      bars += day + "T" + time + ":00+02:00,AAA,10,11,9,10,5\n";
    }
  }
  const Words options{
      set("data.bars", bars), "--set", "market.skip_close_minutes=445",
      set("data.signals", "time,symbol,x\n2024-01-11 09:20,AAA,1\n2024-01-12 09:20:01,AAA,2\n")};
  EXPECT_EQ(
      run("sum(volume, 2)", options).out,
      "time,symbol,value\n"
      "2024-01-11T09:15:00+02:00,AAA,\n2024-01-11T09:20:00+02:00,AAA,10\n2024-01-11T09:25:00+02:00,AAA,10\n"
      "2024-01-12T09:15:00+02:00,AAA,\n2024-01-12T09:20:00+02:00,AAA,10\n2024-01-12T09:25:00+02:00,AAA,10\n");
  EXPECT_THAT(values("x", options), ElementsAre("", "1", "1", "1", "1", "2"));
  EXPECT_THAT(run("sma(close, 4)", options).err, HasSubstr("never defined; it needs at least 4 bars"));
}

TEST_F(FormulaCommand, AMistakeIsRefusedBeforeAnyPriceIsRead) {
  const auto outcome = run("delay(close, -1)", {"--daily", "no such file"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_EQ(outcome.err,
            "indaba: the window of delay is -1; that would read the future\n"
            "  | delay(close, -1)\n"
            "  |              ^\n");
  EXPECT_THAT(run("sma(close, n)", {}).err, HasSubstr("give it one with --n"));

  const auto replay =
      test::run({"indaba", "replay", "--daily", "no such file", "--out", folder_ / "run", "--set",
                 "rules.mine.score=rank(forcast)", set("data.signals", "date,symbol,forecast\n")});
  EXPECT_EQ(replay.status, 2);
  EXPECT_THAT(replay.err, HasSubstr("rules.mine.score: unknown name `forcast`; did you mean `forecast`?\n"));
}

}  // namespace
}  // namespace indaba
