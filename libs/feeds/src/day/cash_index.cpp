#include "day/cash_index.hpp"

#include <cmath>
#include <utility>

namespace indaba::feeds {
namespace {

/// A file that is kept up in arrears gave the last open an earlier day's level. New rows are no rebasing.
constexpr std::chrono::days kLongestArrears{62};
constexpr double kSameLevel = 1e-12;

}  // namespace

void CashIndex::follow(const market::Event& event) {
  if (const auto* open = std::get_if<market::DayOpen>(&event)) {
    last_open_ = {open->session.date, open->riskfree_level};
  }
}

void CashIndex::set_series(market::CashRate series, std::string file) {
  series_ = std::move(series);
  file_ = std::move(file);
}

bool CashIndex::align(market::Date date) {
  const bool is_same_file = std::exchange(basis_.file, file_) == file_;
  if (last_open_.level == 0) return false;
  const market::Date earliest = is_same_file ? last_open_.date - kLongestArrears : last_open_.date;
  for (market::Date day = last_open_.date; day >= earliest; day -= std::chrono::days{1}) {
    if (std::abs(series_.level_on(day) * basis_.scale / last_open_.level - 1) < kSameLevel) return false;
  }
  const double then = series_.level_on(last_open_.date);
  const double anchor = then > 0 ? then : series_.level_on(date);
  if (anchor > 0) basis_.scale = last_open_.level / anchor;
  return true;
}

double CashIndex::level_on(market::Date date) const {
  const double level = series_.level_on(date) * basis_.scale;
  return level > 0 ? level : last_open_.level;
}

}  // namespace indaba::feeds
