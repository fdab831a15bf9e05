// Backtests on markets whose stocks come and go.

#include <gmock/gmock.h>

#include "support/process.hpp"
#include "support/study.hpp"

namespace indaba {
namespace {

using test::read_csv;
using testing::HasSubstr;

class Membership : public testing::Test {
 protected:
  test::Outcome replay(std::vector<std::string> arguments, const std::string& out = "run") const {
    arguments.insert(arguments.begin(), {"indaba", "replay", "--out", folder / out});
    auto outcome = test::run(arguments);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome;
  }

  test::TempDir folder;
};

TEST_F(Membership, RemovingEveryRowAfterADateChangesNothingUpToIt) {
  const auto prices = test::source_file("tests/data/churn_daily.csv");
  for (const std::string name : {"late_and_dead", "reranked"}) {
    for (const std::string policy : {"policy.kind=paper", "policy.kind=cost_aware"}) {
      const std::vector<std::string> settings{
          "--config",        test::source_file("tests/data/" + name + "/case.toml"), "--set", policy, "--set",
          "policy.prior=300"};
      replay(settings, "whole");
      // Every stock has had a row by then, as the list of stocks counts as known from the start.
      const std::string date = "2009-10-15";
      auto arguments = settings;
      arguments.insert(
          arguments.end(),
          {"--daily",
           folder.write("cut.csv",
                        test::run({"awk", "-F,", "NR == 1 || $1 <= \"" + date + '"', prices}).out)});
      replay(arguments, "cut");

      for (const char* file : {"pnl.csv", "fills.csv", "account.csv", "members.csv"}) {
        const std::string past = test::read_file(folder / "cut" / file);
        const std::string whole = test::read_file(folder / "whole" / file);
        EXPECT_TRUE(whole.starts_with(past)) << name << " " << policy << " " << file;
        EXPECT_GT(whole.substr(past.size(), 10), date) << name << " " << policy << " " << file;
      }
      const auto whole = read_csv(folder / "whole/controls.csv");
      auto row = whole.begin();
      for (auto past : read_csv(folder / "cut/controls.csv")) {
        for (const auto& [column, cell] : *row) past.emplace(column, "0");
        ASSERT_EQ(past, *row++);
      }
    }
  }
}

TEST_F(Membership, ADeadStockLeavesAndWhatIsStillHeldIsStuckUntilItIsDeclared) {
  const auto prices = test::source_file("tests/data/faults/delisted/d.csv");
  const auto outcome = replay({"--daily", prices});
  const auto leaver = read_csv(folder / "run/members.csv").back();
  ASSERT_EQ(leaver.at("change") + " " + leaver.at("reason"), "out stale");
  const std::string symbol = leaver.at("symbol");
  for (const auto& row : read_csv(folder / "run/controls.csv")) {
    if (row.at("time") > leaver.at("date")) {
      ASSERT_EQ(row.at(symbol), "0") << row.at("time");
    }
  }
  EXPECT_THAT(outcome.out + outcome.err,
              testing::AllOf(HasSubstr(symbol + " is stuck"), HasSubstr("delist")));

  const auto actions = folder.write(
      "actions.csv", "date,symbol,type,value\n" + leaver.at("date") + "," + symbol + ",delist,0\n");
  const auto declared = replay({"--daily", prices, "--set", "data.actions=" + actions.string()});
  EXPECT_THAT(declared.out + declared.err, testing::Not(HasSubstr("is stuck")));
  EXPECT_EQ(read_csv(folder / "run/members.csv").back().at("reason"), "delisted");
  double shares = 0;
  for (const auto& fill : read_csv(folder / "run/fills.csv"))
    shares += fill.at("symbol") == symbol ? std::stod(fill.at("quantity")) : 0;
  EXPECT_EQ(shares, 0);
}

TEST_F(Membership, ARunKeepsTheIndexsDatesSoThatItNeedsNoFileOutsideItsFolder) {
  const auto members =
      folder.write("index.csv", "symbol,from,to\nBANK1,,2009-03-02\nBANK3,,\nMINE1,2009-02-10,\n");
  replay({"--daily", test::source_file("tests/data/churn_daily.csv"), "--set", "universe.size=20", "--set",
          "universe.members=" + members.string()});
  std::filesystem::remove(members);
  EXPECT_THAT(test::read_file(folder / "run/members.csv"),
              testing::EndsWith("2009-02-10,MINE1,in,index\n2009-03-03,BANK1,out,index\n"));
  EXPECT_THAT(test::read_file(folder / "run/controls.csv"),
              testing::StartsWith("time,step,BANK1,BANK3,MINE1,CASH\n"));
  const auto analysed = test::run({"indaba", "analyze", folder / "run"});
  EXPECT_EQ(analysed.status, 0) << analysed.err;
}

TEST_F(Membership, ARuinedAccountHasLostEverythingAndTheSummarySaysWhen) {
  const auto outcome = replay({"--daily", test::source_file("tests/data/faults/ruin/d.csv")});
  const auto rows = read_csv(folder / "run/account.csv");
  const auto ruin =
      std::ranges::find_if(rows, [](const auto& row) { return std::stod(row.at("equity")) <= 0; });
  ASSERT_NE(ruin, rows.end());
  EXPECT_THAT(outcome.out, testing::ContainsRegex("paper account +0.0000  .-100.0%"));
  EXPECT_THAT(outcome.out, HasSubstr("ruined on " + ruin->at("time").substr(0, 10)));
}

}  // namespace
}  // namespace indaba
