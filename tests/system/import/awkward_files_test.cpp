// Synthetic files on which the programs once made money that was not there, or lost rows.

#include <regex>

#include <fmt/core.h>
#include <gmock/gmock.h>
#include <nlohmann/json.hpp>

#include "support/process.hpp"
#include "support/sql.hpp"
#include "support/study.hpp"

namespace indaba::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

using Words = std::vector<std::string>;

std::string sample(const std::string& name) { return source_file("tests/data/faults/" + name); }

class AwkwardFiles : public testing::Test {
 protected:
  /// Into a folder of this name.
  std::filesystem::path replay(const std::string& name, const Words& settings) {
    Words command{"indaba", "replay", "--out", folder / name};
    for (const auto& setting : settings) command.insert(command.end(), {"--set", setting});
    const auto outcome = run(command);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    said = outcome.err + outcome.out;
    return folder / name;
  }

  nlohmann::json analyze(const std::filesystem::path& run_folder) {
    const auto outcome = run({"indaba", "analyze", run_folder});
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    said = outcome.out;
    return nlohmann::json::parse(read_file(run_folder / "analysis.json"));
  }

  static double figure_on(const std::filesystem::path& run_folder, const std::string& date,
                          const std::string& column) {
    for (const auto& row : read_csv(run_folder / "pnl.csv")) {
      if (row.at("time").starts_with(date)) return std::stod(row.at(column));
    }
    throw std::runtime_error("no step on " + date);
  }

  static double final_wealth(const std::filesystem::path& run_folder) {
    return std::stod(read_csv(run_folder / "pnl.csv").back().at("wealth_net"));
  }

  std::string actions(const std::string& rows) const {
    return "data.actions=" + folder.write("actions.csv", "date,symbol,type,value\n" + rows).string();
  }

  TempDir folder;
  std::string said;
};

TEST_F(AwkwardFiles, ACrashIsALossOnAnyMarket) {
  for (const std::string calendar : {"XJSE", "XNYS"}) {
    const auto crash = replay(calendar, {"data.daily=" + sample("crash.csv"), "market.calendar=" + calendar});
    EXPECT_NEAR(figure_on(crash, "2010-02-12", "gross"), -0.44, 0.05) << calendar;
  }
}

TEST_F(AwkwardFiles, ASplitOnAdjustedPricesChangesNothing) {
  const std::string daily = "data.daily=" + sample("adjusted.csv");
  const auto without = replay("without", {daily});
  EXPECT_THAT(said, Not(HasSubstr("false profit")));
  EXPECT_EQ(first_difference(replay("with", {daily, actions("2010-02-12,NPN,split,4\n")}), without), "");
  EXPECT_THAT(said, HasSubstr("declared splits that the prices do not show, not applied: 1"));
  EXPECT_NEAR(final_wealth(without), 0.977, 0.001);
}

TEST_F(AwkwardFiles, AFilesOwnActionsCountAsIfTheyWereDeclared) {
  const std::string file = sample("own_actions.csv");
  const auto own = replay("own", {"data.daily=" + file});
  EXPECT_NEAR(final_wealth(own), 0.977, 0.001);
  EXPECT_EQ(first_difference(replay("declared", {"data.daily=" + file, "data.actions=" + file}), own), "");
  EXPECT_THAT(run({"indaba", "import", file}).err, HasSubstr("give the original as data.actions"));
}

TEST_F(AwkwardFiles, TheSummaryAndTheVerdictSayWhatAnUndeclaredSplitMade) {
  // The model is short of NPN on this day, on which its prices are now cut to a quarter.
  std::string text = "date,symbol,close,volume\n";
  for (const auto& row : read_csv(sample("own_actions.csv"))) {
    const bool is_split = row.at("symbol") == "NPN" && row.at("date") >= "2010-01-29";
    const double close = std::stod(row.at("close")) * (is_split ? 1.25 / 4 : 1);
    text += row.at("date") + "," + row.at("symbol") + "," + std::to_string(close) + ",1000000\n";
  }
  const auto split = replay("split", {"data.daily=" + folder.write("split.csv", text).string()});
  const double that_day = figure_on(split, "2010-01-29", "gross");
  ASSERT_GT(that_day, 0.2);
  const auto names_it = AllOf(
      HasSubstr("warnings on 1 day could have made a false profit: large jumps"), HasSubstr("NPN 2010-01-29"),
      HasSubstr(fmt::format("the model, before costs, {:+.1f}% then", that_day * 100)));
  EXPECT_THAT(said, names_it);
  analyze(split);
  EXPECT_THAT(std::regex_replace(said, std::regex{"\\s+"}, " "), names_it);
}

TEST_F(AwkwardFiles, WeeklyBarsAreAllKeptAndAnnualisedByTheWeek) {
  const auto weekly = replay("weekly", {"data.daily=" + sample("weekly.csv")});
  EXPECT_EQ(read_csv(weekly / "pnl.csv").size(), 105);
  const double annual = analyze(weekly).at("performance").at("net").at("annual_return");
  EXPECT_NEAR(annual, std::pow(final_wealth(weekly), 365.25 / 7 / 105) - 1, 2e-4);
}

TEST_F(AwkwardFiles, TheDataMayGiveTheDaysAndACalendarItsLunch) {
  const auto every_day =
      replay("every_day", {"data.daily=" + sample("every_day.csv"), "market.calendar=data"});
  EXPECT_EQ(read_csv(every_day / "pnl.csv").size(), 14);
  EXPECT_NEAR(analyze(every_day).at("run").at("days_per_year").get<double>(), 365, 0.5);

  const auto calendar =
      folder.write("hk.toml",
                   "version = 1\nname = 'XHKG'\ntimezone = 'Asia/Hong_Kong'\nopen = 09:30:00\n"
                   "close = 16:00:00\nbreaks = [{ start = 12:00:00, end = 13:00:00 }]\n");
  const auto lunch =
      replay("lunch", {"data.bars=" + sample("hong_kong.csv"), "market.calendar=" + calendar.string()});
  EXPECT_THAT(read_file(lunch / "pnl.csv"), AllOf(HasSubstr("T12:00:00"), Not(HasSubstr("T12:05:00")),
                                                  Not(HasSubstr("T13:00:00")), HasSubstr("T13:05:00")));
}

TEST_F(AwkwardFiles, ARenamedStockTradesAsIfItHadKeptItsSymbol) {
  const auto with_old_symbol = [](std::string text) {
    for (auto at = text.find("VAL"); at != std::string::npos; at = text.find("VAL"))
      text.replace(at, 3, "AMS");
    return text;
  };
  const std::string unchanged = with_old_symbol(read_file(sample("renamed.csv")));
  const auto kept = replay(
      "kept", {"data.daily=" + folder.write("kept.csv", unchanged).string(), "clusters.mines=AMS,SOL"});
  const auto renamed = replay("renamed", {"data.daily=" + sample("renamed.csv"), "clusters.mines=VAL,SOL",
                                          actions("2010-03-17,AMS,rename,VAL\n")});
  EXPECT_EQ(read_csv(renamed / "pnl.csv").size(), 60);
  EXPECT_THAT(read_file(renamed / "fills.csv"), testing::AllOf(HasSubstr("AMS"), HasSubstr("VAL")));
  for (const char* file : {"pnl.csv", "experts.csv", "fills.csv", "account.csv", "members.csv"})
    EXPECT_EQ(with_old_symbol(read_file(renamed / file)), read_file(kept / file)) << file;
  // The columns are in the order of the last symbols, so they are compared by name.
  const auto controls = folder.write("controls.csv", with_old_symbol(read_file(renamed / "controls.csv")));
  EXPECT_EQ(read_csv(controls), read_csv(kept / "controls.csv"));
}

TEST_F(AwkwardFiles, AJournalGoesOnUnderTheEditionThatItBeganWith) {
  const auto config =
      folder.write("live.toml", "[data]\ndaily = '" + sample("crash.csv") + "'\n" + free_endpoints_toml());
  const auto live = [&](const Words& more) {
    Words command{"indabad", "run", "--config", config, "--state", folder / "state"};
    command.insert(command.end(), more.begin(), more.end());
    return run(command);
  };
  ASSERT_EQ(live({"--set", "data.edition=1"}).status, 0);
  // The journals of version 0.1 have no such note.
  sql(folder / "state/journal.sqlite", "DELETE FROM meta WHERE key = 'data edition'");
  const auto again = live({});
  EXPECT_EQ(again.status, 0) << again.err;
  const auto moved_on = live({"--set", "data.edition=2"});
  EXPECT_EQ(moved_on.status, 2);
  EXPECT_THAT(moved_on.err, HasSubstr("2010-02-12"));
}

}  // namespace
}  // namespace indaba::test
