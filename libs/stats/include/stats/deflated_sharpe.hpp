#pragma once

// Bailey and López de Prado's correction of a Sharpe ratio for being the best of many.

#include <span>

#include "stats/testable.hpp"

namespace indaba::stats {

/// Sharpe ratios are per period.
struct Selection {
  double sharpe = 0;  ///< The winner's, like the next three.
  double skewness = 0;
  double kurtosis = 3;
  std::size_t periods = 0;
  std::size_t trials = 0;
  double sharpe_variance = 0;  ///< Among the trials.
};

struct DeflatedSharpe {
  double expected_best = 0;  ///< The best Sharpe ratio that so many trials without skill would show.
  double probability = 0;    ///< That the winner's true ratio is above that.
};

Testable<DeflatedSharpe> deflated_sharpe(const Selection& selection);
/// From the winner's profits and every trial's Sharpe ratio.
Testable<DeflatedSharpe> deflated_sharpe(std::span<const double> profits, std::span<const double> sharpes);

}  // namespace indaba::stats
