#pragma once

// Everything here is a sum over steps of fractions of the wealth at the time, so the parts add up exactly.

#include <span>

#include "analysis/books.hpp"
#include "stats/testable.hpp"

namespace indaba::analysis {

struct TradingCosts {
  double gross = 0;
  model::Cost cost;
  stats::Testable<double> traded;  ///< The changes in the stocks' weights, without their signs.
  stats::Testable<double> daily_turnover;
  stats::Testable<double> paid_per_unit;
  stats::Testable<double> break_even_per_unit;  ///< The cost for each unit traded that would leave no profit.
};

TradingCosts trading_costs(std::span<const BookedStep> steps, std::size_t days,
                           const stats::Testable<double>& traded);

/// From the model's profit before costs to the paper account's. Costs are negative.
struct AccountBridge {
  double model_gross = 0;
  /// Fills a bar later, whole shares, the no-trade band, limits on volume and risk, and halts.
  double execution = 0;
  double spread = 0;
  double commission = 0;
  double impact = 0;
  double tax = 0;
  double borrowing = 0;
  double interest = 0;
  double account = 0;  ///< The sum of all the above.

  double model_cost = 0;
  double traded = 0;
};

/// `steps` start where the account does.
AccountBridge account_bridge(std::span<const BookedStep> steps, double capital);

}  // namespace indaba::analysis
