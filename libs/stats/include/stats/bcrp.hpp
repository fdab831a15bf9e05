#pragma once

// The best constant rebalanced portfolio: long only, and chosen in hindsight. `relatives` has a row for each
// period and a column for each asset, and holds each price over the one before. That is 0 for a stock that is
// wiped out.

#include <cstdint>
#include <span>
#include <vector>

#include "stats/for_each.hpp"
#include "stats/matrix.hpp"
#include "stats/testable.hpp"

namespace indaba::stats {

struct Rebalanced {
  std::vector<double> weights;
  double wealth = 1;
};

/// The optimum, with a proof by duality that no portfolio ends a millionth richer.
Testable<Rebalanced> best_rebalanced(const Matrix& relatives, const OnProgress& on_progress = {});
/// The best of so many draws from the uniform distribution on the simplex.
Testable<Rebalanced> best_rebalanced_of_draws(const Matrix& relatives, int draws, std::uint64_t seed,
                                              const OnProgress& on_progress = {});

/// Wealth after each period, from 1.
std::vector<double> rebalanced_wealth(const Matrix& relatives, std::span<const double> weights);
std::vector<double> buy_and_hold_wealth(const Matrix& relatives, std::span<const double> weights);

}  // namespace indaba::stats
