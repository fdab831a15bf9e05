#pragma once

#include <span>
#include <vector>

#include "stats/testable.hpp"

namespace indaba::stats {

/// Fractions, not percentages.
struct Performance {
  double total_return = 0;
  double max_drawdown = 0;
  Testable<double> annual_return;  ///< Compound.
  Testable<double> annual_volatility;
  Testable<double> sharpe;  ///< Annual.
};

/// `returns` are daily. The Sharpe ratio is that of the returns less `riskfree`, which is empty for a
/// portfolio that finances itself.
Performance performance(std::span<const double> returns, double days_per_year,
                        std::span<const double> riskfree = {});

/// Wealth starts at 1, before the first value, and stops at 0.
std::vector<double> wealth_of(std::span<const double> returns);
std::vector<double> returns_of(std::span<const double> wealth);
/// The share of the highest wealth so far that has been lost.
std::vector<double> drawdowns_of(std::span<const double> wealth);

/// `returns` less `riskfree`, if that is not empty. What is left of a return that only follows the risk-free
/// rate is rounding, and becomes 0.
std::vector<double> excess_returns(std::span<const double> returns, std::span<const double> riskfree);

/// Mean over sample deviation; 0 if constant.
double sharpe_per_period(std::span<const double> returns);

}  // namespace indaba::stats
