#pragma once

#include "analysis/ranking.hpp"

namespace indaba::analysis {

/// The trials that ran, on the days that they share: a column each.
struct TrialReturns {
  std::vector<std::size_t> trials;  ///< Their places in the grid.
  stats::Matrix returns;            ///< Of the measure.
  stats::Matrix excess;             ///< The same less cash, where the measure earns that.
};

/// `ranking` has its dates and its rows in order.
stats::Testable<StitchedCurve> stitched_curve(const Ranking& ranking, const std::vector<Trial>& trials,
                                              const TrialReturns& columns);

}  // namespace indaba::analysis
