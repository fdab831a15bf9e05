#pragma once

#include <optional>

#include "likelihood.hpp"

namespace indaba::stats {

/// Newton's method, within the parameters' limits, until a step promises less than `tolerance` in log
/// likelihood. A lane is empty if it has no start, or does not converge.
PerLane<std::optional<Surface>> find_peaks(Likelihood& likelihood, std::span<const Position> starts,
                                           double tolerance);

/// The same from several starts, when every lane has the same series. Empty if none converges.
std::optional<Surface> find_highest_peak(Likelihood& likelihood, std::span<const Position> starts,
                                         double tolerance);

/// Empty unless the information at the peak is positive definite.
std::optional<TStatistics> t_statistics(const Likelihood& likelihood, const Surface& peak);

}  // namespace indaba::stats
