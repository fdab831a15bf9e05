#include <cmath>
#include <set>
#include <utility>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "base/random.hpp"
#include "market/time.hpp"
#include "support/process.hpp"

namespace indaba {
namespace {

using testing::HasSubstr;

/// Driftless daily prices of ten stocks, on the weekdays of a calendar without holidays.
class OwnRuleRuns : public testing::Test {
 protected:
  static constexpr int kDays = 400;
  static constexpr int kStocks = 10;

  /// From day `fork` on, the prices depend on `future`.
  void write_prices(int fork = kDays, std::uint64_t future = 0) {
    base::Random past(1);
    base::Random other(future);
    std::string csv = "date,symbol,open,high,low,close,volume\n";
    std::vector<double> closes(kStocks, 1000);
    returns_.clear();
    for (int day = 0; day < kDays; ++day) {
      base::Random& random = day < fork ? past : other;
      for (int stock = 0; stock < kStocks; ++stock) {
        const double open = closes[stock] * (1 + 0.002 * random.normal());
        const double close = open * (1 + 0.01 * random.normal());
        returns_.push_back(close / std::exchange(closes[stock], close) - 1);
        csv += fmt::format("{},S{},{},{},{},{},{}\n", date_of(day), stock, open, std::max(open, close) + 1,
                           std::min(open, close) - 1, close, 1'000'000 + random.below(1'000'000));
      }
    }
    folder_.write("daily.csv", csv);
  }

  /// Each day's return as the signal `move`, dated so many days before it was known.
  void write_returns(int days_early) {
    std::string csv = "date,symbol,move\n";
    for (int i = days_early * kStocks; i < kDays * kStocks; ++i) {
      csv += fmt::format("{},S{},{}\n", date_of(i / kStocks - days_early), i % kStocks, returns_[i]);
    }
    folder_.write("signals.csv", csv);
  }

  test::Outcome indaba(const std::string& command, const std::string& toml,
                       std::vector<std::string> more = {}) {
    folder_.write("plain.toml",
                  "version = 1\nname = 'plain'\ntimezone = 'UTC'\nopen = 09:00:00\nclose = 17:00:00\n");
    const auto config =
        folder_.write("case.toml", "market.calendar = 'plain.toml'\ndata.daily = 'daily.csv'\n" + toml);
    std::filesystem::remove_all(folder_ / "run");
    more.insert(more.begin(), {"indaba", command, "--config", config, "--out", folder_ / "run"});
    auto outcome = test::run(more);
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    return outcome;
  }

  std::vector<test::CsvRow> rows(const std::string& file) const {
    return test::read_csv(folder_ / "run" / file);
  }

  static std::string date_of(int day) {
    return market::format_date(market::make_date(2021, 1, 4) + std::chrono::days{day / 5 * 7 + day % 5});
  }

  test::TempDir folder_;
  std::vector<double> returns_;  // By day, then by stock.
};

TEST_F(OwnRuleRuns, TomorrowsReturnEarnsNothingIfHonestlyDatedAndAFortuneIfDatedEarly) {
  write_prices();
  const auto wealth = [this](int days_early, const std::string& known) {
    write_returns(days_early);
    indaba("replay",
           fmt::format("data.signals = 'signals.csv'\ndata.signals_known = '{}'\nexperts.rules = []\n"
                       "rules.oracle.score = 'move'\nrules.fool.score = '-move'\n",
                       known));
    const auto experts = rows("experts.csv");
    EXPECT_EQ(experts.at(1).at("rule"), "oracle");
    return std::pair{std::log(std::stod(experts.at(1).at("wealth"))),
                     std::log(std::stod(rows("pnl.csv").back().at("wealth")))};
  };
  // Luck alone moves the logarithm of wealth by about 0.08, and foresight by about 4.5.
  for (const auto& [days_early, known] : {std::pair{0, "after_close"}, {0, "close"}, {1, "after_close"}}) {
    const auto [expert, mixture] = wealth(days_early, known);
    EXPECT_LT(std::max(std::abs(expert), std::abs(mixture)), 0.3) << days_early << known;
  }
  for (const auto& [days_early, known] : {std::pair{1, "close"}, {2, "after_close"}}) {
    const auto [expert, mixture] = wealth(days_early, known);
    EXPECT_GT(std::min(expert, mixture), 3) << days_early << known;
  }
}

TEST_F(OwnRuleRuns, ChangingFuturePricesAndSignalsChangesNoEarlierDecision) {
  constexpr int kFork = 200;
  folder_.write("actions.csv", fmt::format("date,symbol,dividend\n{0},S1,2\n{0},S2,2\n{1},S3,2\n",
                                           date_of(150), date_of(kFork + 1)));
  for (const std::string policy : {"paper", "cost_aware"}) {
    const auto controls = [&](std::uint64_t future) {
      write_prices(kFork, future);
      write_returns(0);
      indaba("replay", "policy = {kind = '" + policy + R"(', cost_bp = 0, prior = 100}
        data.signals = 'signals.csv'
        data.signals_known = 'close'
        data.actions = 'actions.csv'
        universe = {size = 7, liquidity_days = 5, rerank_days = 20, history_days = 40}
        experts = {rules = [], short = [3, 12]}
        rules.a.score = 'rank(ema(move, n)) - ts_rank(volume, n) + correlation(move, delay(returns, 1), n)'
        rules.b = {buy = 'close > delay(ts_max(high, n), 1)', sell = 'zscore(sum(move, n)) < -1'})");
      return rows("controls.csv");
    };
    auto one = controls(2);
    auto other = controls(3);
    // A stock that joins only in one future has a column of zeros in that one alone.
    for (auto* run : {&one, &other}) {
      for (auto& row : *run) std::erase_if(row, [](const auto& cell) { return cell.second == "0"; });
    }
    const auto first = std::ranges::mismatch(one, other).in1;
    ASSERT_NE(first, one.end()) << policy;
    EXPECT_EQ(first->at("time").substr(0, 10), date_of(kFork)) << policy;
  }
}

TEST_F(OwnRuleRuns, EachRuleOfTheExampleTrades) {
  write_prices();
  const auto outcome = indaba("replay", test::read_file(test::source_file("examples/rules.toml")));
  EXPECT_THAT(outcome.err, testing::Not(HasSubstr("rule ")));
  std::set<std::string> rules;
  for (const auto& expert : rows("experts.csv")) {
    EXPECT_NE(expert.at("wealth"), "1") << expert.at("rule");
    rules.insert(expert.at("rule"));
  }
  EXPECT_EQ(rules.size(), 10);
}

TEST_F(OwnRuleRuns, ANameStaysTextAndAnIdleRuleIsWarnedOf) {
  write_prices();
  const auto outcome = indaba(
      "replay",
      "experts.rules = ['rsi']\nrules.'=1+<b>x'.score = 'returns<open'\nrules.slow.score = 'adv999'\n");
  EXPECT_THAT(outcome.err,
              HasSubstr("warning: rule slow is never defined in the daily book: it needs 999 bars"));
  EXPECT_THAT(test::read_file(folder_ / "run/experts.csv"), HasSubstr("\n'=1+<b>x,all,0,0,"));

  ASSERT_EQ(test::run({"indaba", "analyze", folder_ / "run"}).status, 0);
  const std::string page = test::read_file(folder_ / "run/report.html");
  EXPECT_TRUE(page.find("=1+&#60;b&#62;x") != std::string::npos &&
              page.find("returns&#60;open") != std::string::npos);
  EXPECT_TRUE(page.find("<b>x") == std::string::npos && page.find("returns<open") == std::string::npos);
}

TEST_F(OwnRuleRuns, FormulasAndLookbacksCanBeSwept) {
  write_prices();
  indaba(
      "sweep",
      "experts.rules = []\nrules.a.score = 'n'\nrules.b.score = 'close'\n[sweep]\nrules.a.n = [2, [5, 9]]\n",
      {"--vary", "rules.a.score=sum(returns, n),-ts_rank(volume, n)"});
  const std::string trials = test::read_file(folder_ / "run/sweep.csv");
  EXPECT_EQ(std::ranges::count(trials, '\n'), 5);
  EXPECT_THAT(trials, HasSubstr("\"sum(returns, n)\""));
  EXPECT_THAT(trials, HasSubstr("\"'-ts_rank(volume, n)\""));

  write_returns(0);
  const auto refused =
      test::run({"indaba", "sweep", "--config", folder_ / "case.toml", "--out", folder_ / "other", "--set",
                 "data.signals=" + (folder_ / "signals.csv").string(), "--vary", "rules.b.score=move,mvoe"});
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("unknown name `mvoe`"));
}

}  // namespace
}  // namespace indaba
