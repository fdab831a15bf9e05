#pragma once

#include <span>
#include <vector>

#include "analysis/books.hpp"

namespace indaba::analysis {

/// How a paper account did against cash.
struct AccountRecord {
  engine::Standing standing{1};  ///< After the last step.
  engine::Gap gap;               ///< Since the end of any warm-up.
  double cash_return = 0;        ///< What it would have earned by never trading.
  /// Its daily returns less those of cash, from the day of its first fill.
  std::vector<double> excess;

  bool traded() const { return standing.account.turnover > 0; }
  double total_return() const { return standing.account_wealth() - 1; }
  bool beat_cash() const { return traded() && total_return() > cash_return; }
};

/// The first `warm_up_steps`, which end with a day, are history that the account did not trade.
AccountRecord account_record(std::span<const BookedStep> steps, std::size_t warm_up_steps);

}  // namespace indaba::analysis
