// The account against books kept from its fills alone, on random markets, weights and commands.

#include <cmath>

#include <gtest/gtest.h>

#include "base/random.hpp"
#include "engine/account.hpp"
#include "support/market.hpp"
#include "support/property.hpp"

namespace indaba::engine {
namespace {

constexpr std::size_t kStocks = 4;
const AccountSettings kCosts{
    .capital = 5e9, .transfer_tax_percent = 0.25, .max_daily_loss_percent = 3, .max_stale_bars = 2};

/// A third of the bars are missing. One stock splits and one pays a dividend on the second day.
std::vector<market::Event> thin_market(std::uint64_t seed, bool intraday) {
  const market::Date second_day = market::make_date(2024, 1, 9);
  auto events =
      test::synthetic_events({seed,
                              intraday ? 2 : 40,
                              kStocks,
                              intraday,
                              [&](market::Observation& seen) {
                                if (seen.stock != 0 || seen.time < second_day) return;
                                const market::Bar& b = seen.bar;
                                seen.bar = {b.open / 1.5, b.high / 1.5, b.low / 1.5, b.close / 1.5, b.volume};
                              },
                              {{second_day, 0, 1.5, 0}, {second_day, 1, 1, 7}}});
  base::Random random(seed);
  double level = 1;
  for (auto& event : events) {
    if (auto* open = std::get_if<market::DayOpen>(&event)) open->riskfree_level = level *= 1.0002;
    std::vector<market::StockBar>* stock_bars = nullptr;
    if (auto* slice = std::get_if<market::Slice>(&event)) stock_bars = &slice->stock_bars;
    if (auto* close = std::get_if<market::DayClose>(&event); close && !intraday)
      stock_bars = &close->stock_bars;
    for (std::size_t stock = 0; stock_bars && stock < kStocks; ++stock) {
      market::StockBar& stock_bar = (*stock_bars)[stock];
      if (stock_bar.priced() && random.below(3) == 0) stock_bar.quality = market::Quality::carried;
    }
  }
  return events;
}

void decide_at_random(Account& account, base::Random& random) {
  std::vector<double> intraday(kStocks);
  std::vector<double> daily(kStocks);
  for (double& weight : intraday) weight = random.uniform(-0.3, 0.3);
  for (double& weight : daily) weight = random.uniform(-0.3, 0.3);
  account.aim(std::vector<market::StockId>{0, 1, 2, 3}, intraday, daily);
  const auto command = random.below(60);
  if (command < 2) account.halt(command == 0);
  if (command > 45) account.resume();
}

const std::vector<market::StockBar>* bars_of(const market::Event& event) {
  if (const auto* slice = std::get_if<market::Slice>(&event)) return &slice->stock_bars;
  const auto* close = std::get_if<market::DayClose>(&event);
  return close ? &close->stock_bars : nullptr;
}

TEST(Ledger, CashAndPositionsFollowFromTheFillsAndNothingFillsOnACarriedBar) {
  std::size_t fills_seen = 0;
  EXPECT_TRUE(test::holds([&](std::uint32_t seed, bool intraday) {
    Account account(kCosts);
    base::Random random(seed);
    long double cash = kCosts.capital;
    std::vector<std::int64_t> shares(kStocks);
    for (const auto& event : thin_market(seed, intraday)) {
      if (const auto* open = std::get_if<market::DayOpen>(&event)) {
        for (const auto& change : open->adjustments)
          shares[change.stock] = change.split == 1 ? shares[change.stock] : shares[change.stock] * 3 / 2;
      }
      const auto* stock_bars = bars_of(event);
      for (const Fill& fill : account.apply(event)) {
        RC_ASSERT(stock_bars != nullptr);
        RC_ASSERT((*stock_bars)[fill.stock].traded());
        RC_ASSERT(fill.quantity != 0);
        RC_ASSERT(static_cast<double>(std::abs(fill.quantity)) <= (*stock_bars)[fill.stock].bar.volume / 10);
        cash -= static_cast<long double>(fill.quantity) * fill.price + fill.fees;
        shares[fill.stock] += fill.quantity;
        ++fills_seen;
      }
      const Statement& statement = account.statement();
      RC_ASSERT(std::abs(cash + statement.other() - statement.cash) < 0.001L);
      if (!stock_bars) continue;
      double equity = statement.cash;
      for (std::size_t stock = 0; stock < kStocks; ++stock) {
        RC_ASSERT(account.positions()[stock].shares == shares[stock]);
        equity += static_cast<double>(shares[stock]) * (*stock_bars)[stock].bar.close;
      }
      RC_ASSERT(std::abs(equity - statement.equity) < 0.001);
      decide_at_random(account, random);
    }
  }));
  EXPECT_GT(fills_seen, 2000);
}

TEST(Ledger, IsTheSameIfTheAccountIsRestoredFromACheckpointBeforeEveryEvent) {
  for (const bool intraday : {true, false}) {
    Account unbroken(kCosts);
    base::Random random(7);
    std::string checkpoint;
    for (const auto& event : thin_market(7, intraday)) {
      Account restored(kCosts);
      auto reading = base::Archive::reading(checkpoint);
      if (!checkpoint.empty()) restored.archive(reading);

      ASSERT_TRUE(std::ranges::equal(restored.apply(event), unbroken.apply(event)));
      ASSERT_EQ(restored.statement(), unbroken.statement());
      base::Random same = random;
      if (bars_of(event)) decide_at_random(unbroken, random);
      if (bars_of(event)) decide_at_random(restored, same);
      checkpoint.clear();
      auto writing = base::Archive::writing(checkpoint);
      restored.archive(writing);
    }
    EXPECT_GT(unbroken.statement().turnover, 0);
  }
}

}  // namespace
}  // namespace indaba::engine
