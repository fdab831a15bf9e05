// Runs whose members, settings or capital change on the way.

#include <gmock/gmock.h>

#include "analysis/json.hpp"
#include "analysis/verdict.hpp"
#include "synthetic_run.hpp"

namespace indaba::analysis {
namespace {

using test::analyzed;
using test::close_of;
using test::open_of;
using testing::Contains;
using testing::HasSubstr;
using Kind = store::Command::Kind;

class ChangingRun : public testing::Test {
 protected:
  static constexpr std::size_t kDays = 60;

  void stop_trading(market::StockId stock, std::size_t from) {
    const double last = price(stock, from - 1);
    for (auto day = from; day < kDays; ++day)
      close_of(run, day).stock_bars[stock] = {market::Bar::flat(last), market::Quality::carried};
  }
  double price(market::StockId stock, std::size_t day) {
    return close_of(run, day).stock_bars[stock].bar.close;
  }
  market::Date date(std::size_t day) { return open_of(run, day).session.date; }
  Analysis rebooked(const Options& options = {}) {
    test::book(run);
    return analyzed(run, options);
  }

  analysis::Run run = test::synthetic_run({.days = kDays, .stocks = 4, .intraday = false});
};

TEST_F(ChangingRun, ListsEachStayAndAPositionThatIsStuck) {
  stop_trading(1, 20);
  for (std::size_t day = 0; day < 15; ++day) close_of(run, day).stock_bars[3] = {};
  const auto result = rebooked();
  const auto& spells = *result.membership;
  ASSERT_EQ(spells.size(), 4);
  EXPECT_EQ(spells[1].left, date(29));
  EXPECT_EQ(spells[1].left_for, "stale");
  EXPECT_EQ(spells[3].joined, date(35));
  EXPECT_EQ(spells[3].joined_for, "listing");
  EXPECT_THAT(test::text_on(verdict_of(result).findings, "Stuck"),
              testing::AllOf(HasSubstr(run.universe[1]), HasSubstr("delist")));
  EXPECT_THAT(result.notes, testing::IsEmpty());
}

TEST_F(ChangingRun, TheBenchmarksTakeADelistingsPriceAndThenHoldTheRest) {
  stop_trading(0, 20);
  open_of(run, 20).adjustments = {{.stock = 0, .delisted_at = 0}};
  const auto result = rebooked();
  double until_then = 0, since = 0;
  for (const market::StockId stock : {1, 2, 3}) {
    until_then += price(stock, 20) / price(stock, 0) / 4;
    since += price(stock, kDays - 1) / price(stock, 20) / 3;
  }
  EXPECT_NEAR(result.benchmarks->equal_weight.wealth.back(), until_then * since, 1e-12);
  EXPECT_GE(result.benchmarks->bcrp->wealth.back(), result.benchmarks->best_stock.wealth.back() * (1 - 1e-6));
  EXPECT_THAT(result.stuck, testing::IsEmpty());
}

TEST_F(ChangingRun, AWindowTakesTheMembersOfItsFirstMorningUnderAnyName) {
  stop_trading(1, 5);
  open_of(run, 25).renamings = {{2, "ANEW"}};
  const auto result = rebooked({.window_days = 20});
  EXPECT_EQ(run.universe.front(), "ANEW");

  auto symbols = std::get<market::StreamStart>(run.events.front()).symbols;
  std::vector<std::vector<double>> windows(3);
  for (std::ptrdiff_t window = 0; window < 3; ++window) {
    auto config = run.config;
    if (window > 0) config.model.universe.symbols = {symbols[0], symbols[2], symbols[3]};
    std::vector events{run.events.front()};
    events.insert(events.end(), run.events.begin() + 1 + 40 * window, run.events.begin() + 41 + 40 * window);
    for (const auto& booked : backtest(config, events)) windows[window].push_back(booked.step.net);
  }
  EXPECT_EQ(to_json(result.windows.after_costs),
            to_json(stats::overfitting(stats::Matrix::of_columns(windows))));
}

TEST_F(ChangingRun, LeavesDepositsAndWithdrawalsOutOfReturnsAndDrawdowns) {
  // With no costs that depend on size and tiny shares, the account makes the same returns on any capital.
  run.config = config::overridden(
      run.config, {"account.impact=0", "account.max_volume_percent=0", "account.capital=1e12"});
  const auto plain = rebooked().track("account")->performance;
  run.commands = {{.after_event = 41, .kind = Kind::transfer, .given_at = "noon", .amount = 1e12},
                  {.after_event = 81, .kind = Kind::transfer, .given_at = "dusk", .amount = -1.2e12}};
  const auto result = rebooked();
  EXPECT_NEAR(result.track("account")->performance.total_return, plain.total_return, 0.02);
  EXPECT_NEAR(result.track("account")->performance.max_drawdown, plain.max_drawdown, 0.02);
  EXPECT_EQ(result.operator_log.at(0).date, date(19));
  EXPECT_THAT(result.notes,
              Contains("Returns and drawdowns leave out a deposit of 1,000,000,000,000 ZAc at noon, a "
                       "withdrawal of 1,200,000,000,000 ZAc at dusk."));
}

TEST_F(ChangingRun, FollowsAChangeOfRulesAndOfPolicy) {
  const auto changed =
      config::overridden(run.config, {R"(experts.rules=["rsi", "proc"])", "policy.kind=cost_aware"});
  run.commands = {{.after_event = 61, .kind = Kind::change, .given_at = "noon", .configuration = changed}};
  const auto result = rebooked();
  EXPECT_THAT(result.notes, testing::ElementsAre(HasSubstr("The settings were changed at noon")));
  EXPECT_TRUE(result.cost_aware);
  EXPECT_THAT(result.rules_alone->edges.names, testing::IsSupersetOf({"proc", "zbcrp", "rsi"}));
  EXPECT_EQ(result.population->rules.size(), 2);
}

TEST(Survivorship, IsSuspectedWhenNoStockEndsEarlyInFiveYears) {
  EXPECT_FALSE(survivorship_warning(test::synthetic_events({.days = 1200, .stocks = 2, .intraday = false})));
  analysis::Run run{.events = test::synthetic_events({.days = 1400, .stocks = 2, .intraday = false})};
  EXPECT_THAT(survivorship_warning(run.events).value(),
              HasSubstr("in 5 years, not one of the data's 2 stocks"));
  for (std::size_t day = 1300; day < 1400; ++day)
    close_of(run, day).stock_bars[0].quality = market::Quality::carried;
  EXPECT_FALSE(survivorship_warning(run.events));
}

}  // namespace
}  // namespace indaba::analysis
