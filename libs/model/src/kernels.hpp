#pragma once

#include <span>

#include "run.hpp"

namespace indaba::model {

/// GARCH(1,1) as fitted, in multiples of the sample's mean square.
struct GarchFit {
  double persistence = 0;    ///< alpha + beta
  double next_variance = 1;  ///< One step past the sample.
};

/// The model's arithmetic, compiled for one instruction set from the sources in kernels/.
struct Kernels {
  /// Grows each expert's wealth by its controls. Returns are in excess of cash's, which spares a cash weight.
  void (*grow_wealth)(const Population&, const Run&, std::span<const double> excess_returns, Block* wealth,
                      Workspace&);
  /// Gives every expert the next bar.
  void (*update_experts)(const Population&, Run&, std::span<const BarLanes> bar, Workspace&);
  /// Writes the mixture's portfolio: the stocks, then cash.
  void (*mix)(const Population&, const Run&, const Block* wealth, std::span<double> weights, Workspace&);
  /// Takes at most 60 squared returns, scaled to a mean of 1.
  GarchFit (*fit_garch)(std::span<const double> squares);
};

const Kernels& kernels_for(InstructionSet set);

}  // namespace indaba::model
