#pragma once

#include <array>
#include <span>
#include <vector>

#include "stats/spa.hpp"

namespace indaba::stats {

/// Columns are resampled so many at a time, which keeps their running sums in the processor's cache.
inline constexpr std::size_t kColumnsAtOnce = 16;
using ColumnValues = std::array<double, kColumnsAtOnce>;

/// The stationary bootstrap of up to kColumnsAtOnce columns, whose own `means` are given. For each draw it
/// returns how far the resampled means lie from those. A draw's rows depend only on the options and the
/// number of rows, so all columns get the same ones. The mean block must be at least 1.
std::vector<ColumnValues> resampled_deviations(const Matrix& values, std::span<const std::size_t> columns,
                                               std::span<const double> means, const SpaOptions& options);

}  // namespace indaba::stats
