#pragma once

#include <optional>

#include "likelihood.hpp"

namespace indaba::stats {

/// Newton's method, within the parameters' limits, until a step promises less than `tolerance` in log
/// likelihood. A lane is empty if it does not converge.
PerLane<std::optional<Surface>> climb(Likelihood& likelihood, const PerLane<Position>& starts,
                                      double tolerance);

/// Empty unless the information at the peak is positive definite.
std::optional<TStatistics> t_statistics(const Likelihood& likelihood, const Surface& peak);

}  // namespace indaba::stats
