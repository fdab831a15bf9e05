#pragma once

#include <span>
#include <vector>

#include "base/archive.hpp"
#include "engine/records.hpp"
#include "market/events.hpp"

namespace indaba::engine {

/// What a fill cost, beyond the market's price.
struct FillCosts {
  double spread = 0;
  double impact = 0;
  double commission = 0;
  double tax = 0;
};

/// The last stage: cash, shares and running totals. It books what it is told, and decides nothing.
class Ledger {
 public:
  explicit Ledger(double capital) : statement_{.cash = capital, .equity = capital, .capital = capital} {}

  /// `price` is 0 if it has had none.
  void add_stock(double price) { positions_.push_back({.price = price}); }

  void book(const Fill& fill, const FillCosts& costs);
  /// `cash_return` is the change in the risk-free index over those nights.
  void accrue(double nights, double cash_return, double borrow_annual_percent);
  /// A split and a dividend.
  void adjust(const market::Adjustment& adjustment);
  /// A deposit, or a withdrawal if negative. It must leave some equity.
  void transfer(double amount);

  /// Takes the closes of the bars that are priced, and values the positions anew.
  void mark(std::span<const market::StockBar> stock_bars = {});

  const Statement& statement() const { return statement_; }
  /// By StockId.
  std::span<const Position> positions() const { return positions_; }

  void archive(base::Archive& state) { state(statement_, positions_); }

 private:
  Statement statement_;
  std::vector<Position> positions_;
};

/// The whole shares that so many become. Three split one for three make one, though 3 * (1 / 3.0) may fall
/// just short of it.
inline std::int64_t whole_shares_after(double split, std::int64_t shares) {
  return static_cast<std::int64_t>(static_cast<double>(shares) * split * (1 + 1e-12));
}

}  // namespace indaba::engine
