#pragma once

#include <span>
#include <vector>

#include "base/archive.hpp"
#include "market/events.hpp"
#include "model/settings.hpp"

namespace indaba::model {

/// How much of each stock was traded over the latest days.
class LiquidityRanking {
 public:
  /// With no days it keeps nothing.
  explicit LiquidityRanking(RankBy measure = RankBy::volume, std::size_t days = 0, std::size_t stocks = 0)
      : measure_(measure), days_(days), amounts_(days * stocks), totals_(stocks) {}

  void add(std::span<const market::StockBar> stock_bars);
  /// Earlier volumes are counted in today's shares.
  void adjust(const market::Adjustment& adjustment);
  void list(const market::Listing& listing);

  /// From the most traded down, with ties going to the earlier of their `symbols`.
  void order(std::span<market::StockId> stocks, const std::vector<std::string>& symbols);

  void archive(base::Archive& state) { state(measure_, days_, days_added_, amounts_); }

 private:
  double amount_of(const market::Bar& bar) const {
    return measure_ == RankBy::value ? bar.close * bar.volume : bar.volume;
  }

  RankBy measure_;
  std::size_t days_;
  std::size_t days_added_ = 0;
  std::vector<double> amounts_;  // For each stock, a ring of days.
  std::vector<double> totals_;
};

}  // namespace indaba::model
