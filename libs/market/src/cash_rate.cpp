#include "market/cash_rate.hpp"

#include <algorithm>
#include <cmath>

namespace indaba::market {

double CashRate::level_on(Date date) const {
  if (levels_.empty()) {
    const auto days = static_cast<double>((date - make_date(2000, 1, 1)).count());
    return std::pow(1 + annual_percent_ / 36500, days);
  }
  const auto next = std::ranges::upper_bound(levels_, date, {}, &Level::date);
  return next == levels_.begin() ? 0 : std::prev(next)->level;
}

}  // namespace indaba::market
