#pragma once

#include <vector>

#include "market/time.hpp"

namespace indaba::market {

/// The risk-free series: dated index levels, or a constant rate.
class CashRate {
 public:
  struct Level {
    Date date;
    double level = 1;
  };

  explicit CashRate(double annual_percent = 0) : annual_percent_(annual_percent) {}
  /// `levels` are in date order.
  explicit CashRate(std::vector<Level> levels) : levels_(std::move(levels)) {}

  /// The latest level on or before `date`; 0 if there is none.
  double level_on(Date date) const;

 private:
  double annual_percent_ = 0;
  std::vector<Level> levels_;
};

}  // namespace indaba::market
