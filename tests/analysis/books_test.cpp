// Small cases worked out by hand.

#include <gmock/gmock.h>

#include "analysis/analysis.hpp"

namespace indaba::analysis {
namespace {

using model::StepKind;
using testing::ElementsAre;

BookedStep booked(StepKind kind, unsigned day, double gross, double cash_index = 1) {
  // Just after midnight on an exchange ahead of UTC, where the date in UTC is still the day before.
  return {{.kind = kind,
           .time = market::make_date(2024, 1, day) - std::chrono::hours{1},
           .utc_offset = std::chrono::hours{2},
           .gross = gross,
           .cost = {0.125, 0.0625, 0.0625},
           .net = gross - 0.25,
           .cash_index = cash_index},
          {.equity = 64, .capital = 64}};
}

std::vector<BookedStep> two_days() {
  return {booked(StepKind::bar, 8, 1), booked(StepKind::flatten, 8, 0.5), booked(StepKind::daily, 8, 0.5),
          booked(StepKind::bar, 9, 3, 2), booked(StepKind::daily, 9, -0.5, 2)};
}

TEST(Increments, AreThoseOfCumulativeProfitOverTheCashIndex) {
  const auto steps = two_days();
  EXPECT_THAT(discounted_increments(steps, Series::all_steps, Costs::before),
              ElementsAre(1, 0.5, 0.5, 0.5, -0.25));
  EXPECT_THAT(discounted_increments(steps, Series::intraday_book, Costs::before), ElementsAre(1, 0.5, 0.75));
  EXPECT_THAT(discounted_increments(steps, Series::daily_totals, Costs::before), ElementsAre(2, 0.25));
  EXPECT_THAT(discounted_increments(steps, Series::daily_totals, Costs::after), ElementsAre(1.25, 0.375));
}

TEST(DailyWealth, CompoundsTheStepsOfEachOfTheExchangesDays) {
  const auto daily = daily_wealth(two_days());
  EXPECT_THAT(daily.dates, ElementsAre(market::make_date(2024, 1, 8), market::make_date(2024, 1, 9)));
  EXPECT_THAT(daily.gross, ElementsAre(4.5, 9));
}

TEST(DailyWealth, AYearIsAsLongAsTheCalendarSays) {
  const auto calendar = config::load_calendar({"XNYS"});
  const auto every = [](int days, market::Date first, market::Date last) {
    std::vector<market::Date> dates;
    for (auto date = first; date <= last; date += std::chrono::days{days}) dates.push_back(date);
    return dates;
  };
  const auto last = market::make_date(2024, 3, 5);
  EXPECT_EQ(periods_per_year(calendar, every(1, market::make_date(2024, 3, 1), last)), 252);
  EXPECT_EQ(periods_per_year(calendar, every(1, market::make_date(2023, 3, 1), last)), 251);
  EXPECT_NEAR(periods_per_year(calendar, every(7, market::make_date(2023, 3, 3), last)), 52.18, 0.01);
  const std::array month_ends{market::make_date(2023, 6, 30), market::make_date(2023, 7, 31),
                              market::make_date(2023, 8, 31), market::make_date(2023, 9, 29)};
  EXPECT_NEAR(periods_per_year(calendar, month_ends), 12, 0.05);
  const auto one_week = every(1, market::make_date(2024, 2, 26), market::make_date(2024, 3, 1));
  EXPECT_NEAR(periods_per_year(config::load_calendar({"data"}), one_week), 261, 0.2);
}

TEST(TradingCosts, ProfitVanishesAtProfitOverTurnover) {
  const auto costs = trading_costs(two_days(), 2, 10.0);
  EXPECT_EQ(costs.cost.direct, 0.625);
  EXPECT_EQ(*costs.daily_turnover, 5);
  EXPECT_EQ(*costs.paid_per_unit, 0.125);
  EXPECT_EQ(*costs.break_even_per_unit, 0.45);
  EXPECT_EQ(trading_costs(two_days(), 2, 0.0).break_even_per_unit.reason(), "nothing was traded");
}

TEST(AccountRecord, LeavesToExecutionWhatNoCostExplains) {
  std::vector steps{booked(StepKind::daily, 8, 1.5), booked(StepKind::daily, 9, 0)};
  steps[0].account = {.equity = 128, .spread = 8, .tax = 16, .capital = 64};
  steps[1].account = {.equity = 96, .spread = 24, .tax = 16, .interest = 8, .capital = 64};
  const auto bridge = account_record(steps, 0).gap;
  EXPECT_EQ(bridge.spread, -0.25);
  EXPECT_EQ(bridge.tax, -0.25);
  EXPECT_EQ(bridge.interest, 0.0625);
  EXPECT_EQ(bridge.account, 0.75);
  EXPECT_EQ(bridge.execution(), -0.3125);
}

TEST(Benchmarks, HoldStocksAloneButMayRebalanceIntoCash) {
  const auto found =
      benchmarks_of({stats::Matrix::of_columns({{0.5, 0.5}, {0.5, 1.5}, {1.25, 1.25}}), {{0, 1}, {0, 1}}}, 1);
  EXPECT_THAT(found.equal_weight.wealth, ElementsAre(0.5, 0.5));
  EXPECT_EQ(found.best_stock_index, 1);
  EXPECT_THAT(found.best_stock.wealth, ElementsAre(0.5, 0.75));
  EXPECT_THAT(found.bcrp->weights, ElementsAre(0, 0, 1));
}

TEST(Benchmarks, BuyEqualWeightsAfreshWhenTheMembersChangeAndOutliveAWipeOut) {
  const auto relatives = stats::Matrix::of_columns({{3, 0, 1, 1}, {1, 1, 2, 1}, {1, 1, 4, 1}, {1, 1, 1, 1}});
  const auto found = benchmarks_of({relatives, {{0, 1}, {0, 1}, {1, 2}, {}}}, 1);
  EXPECT_THAT(found.equal_weight.wealth, ElementsAre(2, 0.5, 1.5, 1.5));
  EXPECT_EQ(found.best_stock_index, 2);
  // With w in the stock that dies and the rest in the best, wealth is (1 + 2w)(1 - w)(4 - 3w), whose top is
  // here.
  const double w = (22 - std::sqrt(22 * 22 - 4 * 18)) / 36;
  EXPECT_NEAR(found.bcrp->wealth.back(), (1 + 2 * w) * (1 - w) * (4 - 3 * w), 1e-5);
}

TEST(AssumedCost, IsFarFromWhatWasPaidAtHalfAsMuchAgainAndSaysWhy) {
  const auto with_impact = [](double impact_bp, double assumed_bp = 8) {
    return assumed_cost(assumed_bp / 1e4,
                        {.spread = -10e-4, .commission = -6e-4, .impact = -2e-4 * impact_bp, .traded = 2});
  };
  EXPECT_FALSE(with_impact(3).far_apart());
  EXPECT_TRUE(with_impact(5).far_apart());
  EXPECT_THAT(describe_difference(with_impact(30)),
              testing::HasSubstr("38.00 bp, of which 30.00 bp was impact. The capital is too large"));
  EXPECT_THAT(describe_difference(with_impact(0, 50)), testing::HasSubstr("lower policy.cost_bp"));
  EXPECT_FALSE(assumed_cost(8e-4, {}).far_apart());
}

TEST(Census, StartsALateExpertAtOneAndKeepsTheOthersApart) {
  Census census(2);
  census.close_day({{"rsi", "all", 4}, {"sar", "all", 4}}, {2, 3}, true);
  census.close_day({{"rsi", "all", 4}, {"rsi", "banks", 4}, {"sar", "all", 4}}, {2, 5, 3}, true);
  const auto population = std::move(census).finish();
  EXPECT_THAT(population.wealth.values(), ElementsAre(2, 4, 1, 5, 3, 9));
}

TEST(Census, ChainsDaysThatRestartAndRanksAcrossRules) {
  const std::vector<model::Expert> experts{{"rsi", "all", 4}, {"rsi", "all", 10}, {"sar", "banks", 4}};
  Census census(2);
  census.close_day(experts, {2, 1, 1.5}, true);
  census.close_day(experts, {2, 0.5, 1}, true);
  const auto population = std::move(census).finish();
  EXPECT_THAT(population.wealth.values(), ElementsAre(2, 4, 1, 0.5, 1.5, 1.5));
  const auto& rsi = population.rules.at(0);
  EXPECT_THAT(rsi.mean_wealth, ElementsAre(1.5, 2.25));
  EXPECT_EQ(rsi.mean_rank, 2);
  EXPECT_EQ(rsi.terminal_wealth.greatest(), 4);
  EXPECT_DOUBLE_EQ(rsi.daily_profit.mean(), 0.375);
  EXPECT_THAT(by_cluster(population).of_expert, ElementsAre(0, 0, 1));
}

}  // namespace
}  // namespace indaba::analysis
