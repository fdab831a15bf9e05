#pragma once

#include <span>

#include "experts/workspace.hpp"
#include "policies/ridge_regression.hpp"

namespace indaba::model {

/// GARCH(1,1) as fitted, in multiples of the sample's mean square.
struct GarchFit {
  double persistence = 0;    ///< alpha + beta
  double next_variance = 1;  ///< One step past the sample.
};

/// Why the experts are given a bar. In a replay their controls are not wanted until the last, which saves
/// most of the work.
enum class Purpose { decide, replay };

/// The model's arithmetic, compiled for one instruction set from the sources in kernels/.
struct Kernels {
  InstructionSet instruction_set;
  /// Grows each expert's wealth by its controls. Returns are in excess of cash's, which spares a cash weight.
  void (*grow_wealth)(const Population&, const RunState&, std::span<const double> excess_returns,
                      Block* wealth, Workspace&);
  /// Gives every expert the run's latest bar.
  void (*update_experts)(const Population&, RunState&, std::span<const BarLanes> bar, Purpose, Workspace&);
  /// Writes the mixture's portfolio: the stocks, then cash.
  void (*mix)(const Population&, const RunState&, const Block* wealth, std::span<double> weights, Workspace&);
  /// Writes the mean control of each rule's experts: by stock, and then by rule.
  void (*find_opinions)(const Population&, const RunState&, std::span<double> opinions, Workspace&);
  /// Takes at most 60 squared returns, scaled to a mean of 1.
  GarchFit (*fit_garch)(std::span<const double> squares);

  // The cost-aware policy's. Each stock has a row of so many `blocks`, by rule.
  /// Gives each rule's opinions a mean of 0 and a root mean square of 1 across the stocks.
  void (*standardise)(std::span<Block* const> stocks, std::size_t blocks);
  void (*extend_traces)(std::span<const TraceStep> stocks, std::size_t blocks);
  void (*learn)(RidgeRegression&, std::span<const Observation>);
  void (*solve)(RidgeRegression&);
};

const Kernels& kernels_for(InstructionSet set);

}  // namespace indaba::model
