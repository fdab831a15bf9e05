#include "engine/execution.hpp"

#include <algorithm>
#include <cmath>

namespace indaba::engine {
namespace {

constexpr double kBasisPoint = 1e-4;
constexpr double kMaxImpact = 0.5;   // Keeps a sale's price above zero, whatever the data.
constexpr double kMaxShares = 1e15;  // Whole numbers are exact in a double up to here.

std::int64_t whole_shares(double shares) {
  return static_cast<std::int64_t>(std::clamp(shares * (1 + 1e-12), -kMaxShares, kMaxShares));
}

}  // namespace

void Execution::add_stock(std::span<const market::Listing::Day> history) {
  Stock& stock = stocks_.emplace_back();
  for (const auto& day : history) stock.liquidity.add_day(day.bar.close, day.bar.volume);
  fills_.reserve(stocks_.capacity());
}

void Execution::order(std::span<const Target> targets, const Ledger& ledger) {
  const double equity = std::max(ledger.statement().equity, 0.0);
  for (std::size_t id = 0; id < stocks_.size(); ++id) {
    const Position& position = ledger.positions()[id];
    if (position.price <= 0) continue;
    Stock& stock = stocks_[id];
    const double shares_for_all = equity / position.price;
    stock.band_shares = shares_for_all * settings_.band_percent / 100;
    stock.overnight_shares = whole_shares(targets[id].overnight_weight * shares_for_all);
    order_toward(stock, whole_shares(targets[id].weight * shares_for_all), position.shares, targets[id]);
  }
}

void Execution::order_for_the_close(std::span<const Target> targets, const Ledger& ledger) {
  for (std::size_t id = 0; id < stocks_.size(); ++id)
    order_toward(stocks_[id], stocks_[id].overnight_shares, ledger.positions()[id].shares, targets[id]);
}

void Execution::cancel_orders() {
  for (Stock& stock : stocks_) stock.ordered = 0;
}

void Execution::order_toward(Stock& stock, std::int64_t shares, std::int64_t held, const Target& target) {
  if (target.may_only_shrink)
    shares = std::clamp(shares, std::min<std::int64_t>(held, 0), std::max<std::int64_t>(held, 0));
  const std::int64_t change = shares - held;
  const bool worthwhile = shares == 0 || std::abs(static_cast<double>(change)) > stock.band_shares;
  stock.ordered = worthwhile ? change : 0;
}

void Execution::adjust(const market::Adjustment& adjustment, const Ledger& ledger) {
  Stock& stock = stocks_[adjustment.stock];
  const std::int64_t held = ledger.positions()[adjustment.stock].shares;
  const double split = adjustment.split;
  stock.ordered = whole_shares_after(split, held + stock.ordered) - whole_shares_after(split, held);
  stock.overnight_shares = whole_shares_after(split, stock.overnight_shares);
  stock.band_shares *= split;
  stock.liquidity.adjust(split, adjustment.price_factor);
}

void Execution::settle(market::StockId stock, double price, const market::Session& session, Ledger& ledger) {
  stocks_[stock].ordered = stocks_[stock].overnight_shares = 0;
  const std::int64_t held = ledger.positions()[stock].shares;
  if (held != 0)
    ledger.book(fills_.emplace_back(Fill{session.open, session.utc_offset, stock, -held, price}), {});
}

void Execution::open_day(const market::DayOpen& open) {
  utc_offset_ = open.session.utc_offset;
  warm_up_ = open.warm_up;
}

void Execution::trade(const market::Slice& slice, Ledger& ledger) {
  for (market::StockId id = 0; id < stocks_.size(); ++id) {
    const market::StockBar& stock_bar = slice.stock_bars[id];
    stocks_[id].liquidity.add_bar(stock_bar.bar.volume);
    fill(id, stock_bar, stock_bar.bar.open, slice.end, ledger);
  }
}

void Execution::trade(const market::DayClose& close, bool day_had_bars, Ledger& ledger) {
  for (market::StockId id = 0; id < stocks_.size(); ++id) {
    const market::StockBar& stock_bar = close.stock_bars[id];
    fill(id, stock_bar, day_had_bars ? stock_bar.bar.close : stock_bar.bar.open, close.time, ledger);
    stocks_[id].liquidity.add_day(stock_bar.bar.close, stock_bar.bar.volume);
    stocks_[id].idle_days = most_shares(stock_bar) < 1 ? stocks_[id].idle_days + 1 : 0;
  }
}

void Execution::archive(base::Archive& state) {
  state(stocks_, utc_offset_, warm_up_);
  fills_.reserve(stocks_.size());
}

double Execution::most_shares(const market::StockBar& stock_bar) const {
  if (!stock_bar.traded()) return 0;
  const double percent = settings_.max_volume_percent;
  return percent > 0 ? std::floor(stock_bar.bar.volume * percent / 100) : HUGE_VAL;
}

void Execution::fill(market::StockId id, const market::StockBar& stock_bar, double price,
                     market::Timestamp time, Ledger& ledger) {
  Stock& stock = stocks_[id];
  if (stock.ordered == 0 || warm_up_) return;
  const double shares = std::min(std::abs(static_cast<double>(stock.ordered)), most_shares(stock_bar));
  if (shares < 1) return;

  const double side = stock.ordered > 0 ? 1 : -1;
  const double half_spread = price * settings_.spread_bp * kBasisPoint / 2;
  const double impact = price * std::min(settings_.impact * stock.liquidity.impact_of(shares), kMaxImpact);
  const double paid = price + side * (half_spread + impact);
  const double value = shares * paid;
  const double commission = value * settings_.commission_bp * kBasisPoint;
  const double tax = side > 0 ? value * settings_.transfer_tax_percent.value_or(0) / 100 : 0;
  const auto quantity = static_cast<std::int64_t>(side * shares);

  stock.ordered -= quantity;
  ledger.book(fills_.emplace_back(Fill{time, utc_offset_, id, quantity, paid, commission + tax}),
              {shares * half_spread, shares * impact, commission, tax});
}

}  // namespace indaba::engine
