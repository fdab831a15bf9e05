#pragma once

// The sums behind the likelihood and its derivatives. With u = scaled - level trend and c = ln k, the filter
// F(v)_i = v_i - phi F(v)_(i-1) undoes the moving average, and D(v) is F of v one period before, which is
// minus F's derivative by phi.

#include "base/block.hpp"
#include "likelihood.hpp"

namespace indaba::stats {

struct PassInput {
  const Design& design;
  ProfitModel model;
  const double* increments;  ///< By value, then lane. Like the next, it is aligned as a Block is.
  double* scratch;           ///< Twice as long.
  PerLane<bool> wanted;
  base::Block theta, lambda, phi;
};

inline constexpr std::size_t kResidual = kParameters;

struct PassSums {
  base::Block level;
  /// Of products among F(u) and, but for sign and level, its first derivatives: F(trend), F(c trend), F(c u)
  /// and D(F(u)). They stand in the order of the parameters, with F(u) last; only the lower triangle is
  /// filled.
  base::Block products[kParameters + 1][kParameters + 1];
  /// Of F(u) times its second derivatives, named by the parameters.
  base::Block theta_theta, lambda_lambda, level_phi, theta_phi, lambda_phi, phi_phi;
};

/// On the best instruction set that the processor has.
void run_pass(const PassInput& input, PassSums& sums);

}  // namespace indaba::stats
