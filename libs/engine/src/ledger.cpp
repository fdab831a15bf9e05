#include "engine/ledger.hpp"

#include <cmath>

#include "base/assert.hpp"

namespace indaba::engine {

void Ledger::book(const Fill& fill, const FillCosts& costs) {
  INDABA_ASSERT(fill.quantity != 0 && fill.price >= 0);
  const double value = static_cast<double>(fill.quantity) * fill.price;
  positions_[fill.stock].shares += fill.quantity;
  statement_.cash -= value + fill.fees;
  statement_.turnover += std::abs(value);
  statement_.spread += costs.spread;
  statement_.impact += costs.impact;
  statement_.commission += costs.commission;
  statement_.tax += costs.tax;
}

void Ledger::accrue(double nights, double cash_return, double borrow_annual_percent) {
  double short_value = 0;
  for (const auto& position : positions_) {
    if (position.shares < 0) short_value -= position.value();
  }
  const double borrowing = short_value * borrow_annual_percent / 36500 * nights;
  const double interest = statement_.cash * cash_return;
  statement_.borrowing += borrowing;
  statement_.interest += interest;
  statement_.cash += interest - borrowing;
}

void Ledger::adjust(const market::Adjustment& adjustment) {
  Position& position = positions_[adjustment.stock];
  const double entitled = static_cast<double>(position.shares) * adjustment.split;
  position.shares = whole_shares_after(adjustment.split, position.shares);
  position.price *= adjustment.price_factor;
  const double fraction = entitled - static_cast<double>(position.shares);
  const double paid = entitled * adjustment.dividend + fraction * position.price;
  statement_.dividends += paid;
  statement_.cash += paid;
}

void Ledger::transfer(double amount) {
  INDABA_ASSERT(statement_.equity > 0 && statement_.equity + amount > 0);
  statement_.capital *= (statement_.equity + amount) / statement_.equity;
  statement_.deposits += amount;
  statement_.cash += amount;
  mark();
}

void Ledger::mark(std::span<const market::StockBar> stock_bars) {
  for (std::size_t stock = 0; stock < stock_bars.size(); ++stock) {
    if (stock_bars[stock].priced()) positions_[stock].price = stock_bars[stock].bar.close;
  }
  statement_.equity = statement_.cash;
  statement_.exposure = 0;
  for (const auto& position : positions_) {
    statement_.equity += position.value();
    statement_.exposure += std::abs(position.value());
  }
}

}  // namespace indaba::engine
