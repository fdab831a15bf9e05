#pragma once

#include <map>
#include <span>
#include <vector>

#include "analysis/benchmarks.hpp"
#include "market/events.hpp"

namespace indaba::analysis {

/// Follows the members from close to close, through splits, dividends and delistings.
class MemberPrices {
 public:
  void open_day(const market::DayOpen& open);
  /// `members` are those from this close on. Returns start at the first close.
  void close_day(std::span<const market::StockBar> stock_bars, std::span<const market::StockId> members);

  /// `stocks` name the columns, and hold every member. `cash` is its index on each day.
  MemberReturns returns(std::span<const market::StockId> stocks, std::span<const double> cash) const;

 private:
  using ByStock = std::map<market::StockId, double>;

  ByStock closes_;
  ByStock delisting_prices_;
  std::vector<std::vector<std::pair<market::StockId, double>>> relatives_;  // By day.
};

}  // namespace indaba::analysis
