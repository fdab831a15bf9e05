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

/// What the cost-aware policy took each unit traded to cost, beside what the account paid.
struct AssumedCost {
  double assumed = 0;
  stats::Testable<double> paid;  ///< Spread, commission, impact and tax.
  double impact = 0;             ///< The part of that.

  /// By half as much again, and by at least a basis point.
  bool far_apart() const;
};

/// What the account paid for each unit that it traded over the steps of `gap`.
stats::Testable<double> paid_per_unit(const engine::Gap& gap);
AssumedCost assumed_cost(double assumed, const engine::Gap& gap);
/// What is wrong and what to do about it, in two sentences. The costs must be far apart.
std::string describe_difference(const AssumedCost& cost);

}  // namespace indaba::analysis
