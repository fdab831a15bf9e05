#pragma once

#include <set>

#include "reference/plain_chart.hpp"
#include "reference/plain_options.hpp"

namespace indaba::reference {

/// Who is in the universe, worked out each time from all the days so far.
class Membership {
 public:
  Membership(Options options, const market::StreamStart& stream);

  void open_day(const market::DayOpen& open);
  /// Call it at the day's first step, while trading has not begun. True if trading begins with that step.
  bool begins_with(const std::vector<Candle>& candles);
  void close_day(const std::vector<Candle>& candles);

  bool has_begun() const { return first_day_traded_ > 0; }
  const Stocks& members() const { return members_; }

 private:
  int today() const { return static_cast<int>(dates_.size()); }
  bool is_listed(Stock stock) const;
  bool is_eligible(Stock stock) const;
  bool traded_within(Stock stock, int days) const;
  Stocks ranking() const;

  Options options_;
  std::vector<std::string> symbols_;
  int ranking_days_ = 0;  // Those at the start; 0 if there is no ranking.
  Stocks candidates_;
  Stocks chosen_;
  Stocks members_;
  std::vector<market::Date> dates_;
  std::vector<Chart> days_;  // By stock.
  std::set<Stock> delisted_;
  int first_day_traded_ = 0;  // Days count from 1.
};

}  // namespace indaba::reference
