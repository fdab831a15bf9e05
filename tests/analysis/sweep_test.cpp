#include "analysis/sweep.hpp"

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "support/expect.hpp"
#include "support/files.hpp"
#include "synthetic_run.hpp"

namespace indaba::analysis {
namespace {

using test::input_error_of;
using testing::ElementsAre;
using testing::HasSubstr;

Grid grid_of(const config::Config& base, const std::vector<std::string>& texts) {
  std::vector<config::SweepAxis> axes;
  std::ranges::transform(texts, std::back_inserter(axes), parse_axis);
  return {base, axes};
}

TEST(Grid, TurnsItsLastAxisFastestAndKeepsListsWhole) {
  const auto grid = grid_of(config::load(), {"experts.shrinkage=0.1, 0.9", "experts.short=[4,10],[16],22"});
  EXPECT_EQ(grid.size(), 6);
  EXPECT_THAT(grid.values(3), ElementsAre("0.9", "[4,10]"));
  EXPECT_THAT(grid.config(3).model.experts.short_lookbacks, ElementsAre(4, 10));
  EXPECT_EQ(grid.config(2).model.experts.shrinkage, 0.1);
}

TEST(Grid, RefusesMistakes) {
  const auto refusal = [](const std::vector<std::string>& axes) {
    return input_error_of([&] { grid_of(config::load(), axes); });
  };
  EXPECT_THAT(refusal({}), HasSubstr("nothing to sweep"));
  EXPECT_THAT(refusal({"experts.shrinkage"}), HasSubstr("expected table.key=a,b,c"));
  EXPECT_THAT(refusal({"experts.shrinkage=0.1,"}), HasSubstr("empty"));
  EXPECT_THAT(refusal({"experts.shrinkge=0.1"}), HasSubstr("experts.shrinkage"));
  EXPECT_THAT(refusal({"universe.size=3,4", "experts.shrinkage=0.1,7"}), HasSubstr("experts.shrinkage"));
  EXPECT_THAT(refusal({"universe.size=3,3"}), HasSubstr("repeats universe.size=3"));
}

TEST(Shard, CoversTheGridWhetherCountedFromZeroOrOne) {
  EXPECT_TRUE(parse_shard("1/3").holds(4));
  EXPECT_TRUE(parse_shard("0/3").holds(6));
  EXPECT_TRUE(parse_shard("3/3").holds(6));
  for (const auto* text : {"4/3", "1/0", "1", "-1/3", "a/b", "1/3/5"}) {
    EXPECT_THAT(input_error_of([&] { parse_shard(text); }), HasSubstr("expected I/N")) << text;
  }
}

class Sweeping : public testing::Test {
 protected:
  Sweeping() { write_prices(1); }

  /// From 2024-01-08.
  void write_prices(std::uint64_t seed, int days = 30) {
    std::string csv = "date,symbol,open,high,low,close,volume\n";
    for (const auto& event :
         test::synthetic_events({.seed = seed, .days = days, .stocks = 4, .intraday = false})) {
      const auto* close = std::get_if<market::DayClose>(&event);
      for (std::size_t stock = 0; close != nullptr && stock < close->stock_bars.size(); ++stock) {
        const auto& bar = close->stock_bars[stock].bar;
        csv += fmt::format("{},S{},{},{},{},{},{}\n",
                           market::format_date(std::chrono::floor<std::chrono::days>(close->time)), stock,
                           bar.open, bar.high, bar.low, bar.close, bar.volume);
      }
    }
    folder.write("daily.csv", csv);
  }

  SweepResult run(const std::vector<std::string>& axes) {
    return sweep(grid_of(test::small_config({"data.daily=" + (folder / "daily.csv").string()}), axes),
                 options, [](std::string_view, double) {});
  }

  test::TempDir folder;
  SweepOptions options{.out = folder / "out", .jobs = 3};
  const std::string shrinkages = "experts.shrinkage=0.1,0.5,0.9";
};

TEST_F(Sweeping, LoadsEachSetOfDataOnceAndRanksOverTheDaysInCommon) {
  const auto result = run({shrinkages, "data.from=2024-01-08,2024-01-15"});
  EXPECT_EQ(result.data_loads, 2);
  EXPECT_EQ(result.ranking->dates.size(), 25);
  EXPECT_EQ(result.ranking->overfitting->trials, 6);
  EXPECT_TRUE(std::ranges::is_sorted(result.ranking->rows, std::greater{},
                                     [](const auto& row) { return *row.performance.sharpe; }));
}

TEST_F(Sweeping, ReusesTrialsOnlyWhileTheirDataAndFilesHold) {
  EXPECT_EQ(run({"experts.shrinkage=0.1,0.5"}).ran, 2);
  EXPECT_EQ(run({shrinkages}).ran, 1);
  const auto table = test::read_file(folder / "out/sweep.csv");
  std::filesystem::resize_file(*std::filesystem::directory_iterator(folder / "out/trials"), 100);
  EXPECT_EQ(run({shrinkages}).ran, 1);
  EXPECT_EQ(test::read_file(folder / "out/sweep.csv"), table);
  write_prices(2);
  EXPECT_EQ(run({shrinkages}).ran, 3);
}

TEST_F(Sweeping, RanksByTheAccountWhenItVariesTheAccount) {
  const auto ranking = *run({"account.commission_bp=50,0"}).ranking;
  EXPECT_EQ(ranking.measure, Measure::account);
  EXPECT_THAT(ranking.rows[0].values, ElementsAre("0"));
  EXPECT_EQ(ranking.rows[0].net_return, ranking.rows[1].net_return);
  EXPECT_GT(ranking.rows[0].account_return, ranking.rows[1].account_return);
}

TEST_F(Sweeping, RanksByTheAccountWhenAnyTrialIsCostAware) {
  const auto ranking = *run({"policy.kind=cost_aware,paper"}).ranking;
  EXPECT_EQ(ranking.measure, Measure::account);
  EXPECT_FALSE(ranking.rows.at(1).traded);
  EXPECT_EQ(run({"policy.kind=paper", shrinkages}).ranking->measure, Measure::net);
}

TEST_F(Sweeping, GivesTheSameInMemoryFromItsFolderAndOnAnyThreads) {
  const std::vector<std::string> axes{shrinkages, "account.band_percent=0,2"};
  options.fold = FoldLength::week;
  const auto fresh = to_json(*run(axes).ranking);
  const auto again = run(axes);
  EXPECT_EQ(again.reused, 6);
  EXPECT_GT(again.ranking->walk_forward->switching_cost(), 0);
  EXPECT_EQ(to_json(*again.ranking), fresh);
  std::filesystem::remove_all(options.out);
  options = {.fold = FoldLength::week, .jobs = 1};
  EXPECT_EQ(to_json(*run(axes).ranking), fresh);
  EXPECT_EQ(std::ranges::distance(std::filesystem::directory_iterator(folder.path())), 1);
}

TEST_F(Sweeping, RunsATrialAgainOnlyIfItLacksTheHoldingsOfWeeklyFolds) {
  run({shrinkages});
  options.fold = FoldLength::week;
  EXPECT_EQ(run({shrinkages}).ran, 3);
  options.fold = FoldLength::quarter;
  EXPECT_EQ(run({shrinkages}).ran, 0);
}

TEST_F(Sweeping, AWalkForwardDoesNotChangeWhenLaterDaysDo) {
  const std::vector<std::string> axes{"experts.short=[2,3],[3,5],[2,8],[5,8]", "experts.rules=proc,zbcrp"};
  options = {.measure = Measure::gross, .fold = FoldLength::week};
  write_prices(1, 60);
  const auto whole = *run(axes).ranking->walk_forward;
  ASSERT_GT(whole.switches(), 1);
  const auto text = test::read_file(folder / "daily.csv");
  write_prices(2, 70);
  const auto other = test::read_file(folder / "daily.csv");
  // The first 37 days are kept, which is 32 of the curve.
  const auto kept = text.substr(0, text.find("2024-02-28"));
  for (const auto& later : {std::string{}, other.substr(other.find("2024-02-28"))}) {
    folder.write("daily.csv", kept + later);
    const auto changed = run(axes).ranking->walk_forward->followed.wealth;
    ASSERT_GE(changed.size(), 32);
    EXPECT_TRUE(std::ranges::equal(std::span(changed).first(32), std::span(whole.followed.wealth).first(32)));
  }
}

TEST_F(Sweeping, StoresNoFailureWhenItsProgressThrows) {
  const auto grid =
      grid_of(test::small_config({"data.daily=" + (folder / "daily.csv").string()}), {shrinkages});
  options.jobs = 1;
  for (int calls_allowed = 0; calls_allowed < 12; ++calls_allowed) {
    const auto interrupt = [calls = 0, calls_allowed](std::string_view, double) mutable {
      if (calls++ == calls_allowed) throw InputError("interrupted");
    };
    EXPECT_EQ(input_error_of([&] { sweep(grid, options, interrupt); }), "interrupted");
  }
  EXPECT_EQ(run({shrinkages}).ranking->rows.size(), 3);
}

TEST_F(Sweeping, ListsTheTrialsThatCannotRunAndRanksTheRest) {
  const auto ranking =
      *run({"experts.rules=proc,macd", "experts.short=3,40,70", "experts.long=6,80"}).ranking;
  EXPECT_EQ(ranking.rows.size(), 3);
  ASSERT_EQ(ranking.failures.size(), 9);
  EXPECT_THAT(ranking.failures[0].values, ElementsAre("proc", "40", "6"));
  EXPECT_THAT(ranking.failures[0].reason, HasSubstr("too little data"));
  EXPECT_THAT(ranking.failures[5].values, ElementsAre("macd", "40", "6"));
  EXPECT_THAT(ranking.failures[5].reason, HasSubstr("makes no expert"));
}

}  // namespace
}  // namespace indaba::analysis
