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

  /// Thirty days from 2024-01-08.
  void write_prices(std::uint64_t seed) {
    std::string csv = "date,symbol,open,high,low,close,volume\n";
    for (const auto& event :
         test::synthetic_events({.seed = seed, .days = 30, .stocks = 4, .intraday = false})) {
      const auto* close = std::get_if<market::DayClose>(&event);
      for (std::size_t stock = 0; close != nullptr && stock < close->quotes.size(); ++stock) {
        const auto& bar = close->quotes[stock].bar;
        csv += fmt::format("{},S{},{},{},{},{},{}\n",
                           market::format_date(std::chrono::floor<std::chrono::days>(close->time)), stock,
                           bar.open, bar.high, bar.low, bar.close, bar.volume);
      }
    }
    folder.write("daily.csv", csv);
  }

  SweepResult run(const std::vector<std::string>& axes) {
    return sweep(grid_of(test::small_config({"data.daily=" + (folder / "daily.csv").string()}), axes),
                 {.out = folder / "out", .jobs = 3}, [](std::string_view, double) {});
  }

  test::TempDir folder;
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
