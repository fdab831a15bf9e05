#pragma once

#include <span>
#include <vector>

#include "base/archive.hpp"
#include "market/events.hpp"

namespace indaba::model {

/// Every stock's latest daily bars, comparable with today's, for the experts to look at again when the
/// members change. Before its first price a stock is flat at its first close.
class DailyHistory {
 public:
  DailyHistory() = default;
  DailyHistory(std::size_t most_days, std::size_t stocks);

  void add(market::Date date, std::span<const market::StockBar> stock_bars);
  void adjust(const market::Adjustment& adjustment);
  /// Adds a stock, with as much of its past as falls on the days that are kept.
  void list(const market::Listing& listing);

  std::size_t days() const { return std::min(days_added_, dates_.size()); }
  /// By StockId. The oldest day is 0.
  std::span<const market::StockBar> day(std::size_t index) const { return row(days_added_ - days() + index); }
  /// Unpriced before the first day.
  std::span<const market::StockBar> latest() const { return row(days_added_ + dates_.size() - 1); }

  void archive(base::Archive& state);

 private:
  std::span<const market::StockBar> row(std::size_t day) const {
    return std::span{stock_bars_}.subspan(day % dates_.size() * stocks_, stocks_);
  }
  market::StockBar& at(std::size_t day, std::size_t stock) {
    return stock_bars_[day % dates_.size() * stocks_ + stock];
  }
  void fill_past(std::size_t stock, double price);

  std::size_t stocks_ = 0;
  std::size_t days_added_ = 0;
  std::vector<market::Date> dates_;           // A ring.
  std::vector<market::StockBar> stock_bars_;  // The same ring, with a row of stocks for each day.
};

}  // namespace indaba::model
