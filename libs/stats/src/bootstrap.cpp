#include "bootstrap.hpp"

#include <algorithm>
#include <cmath>

#include "split_mix.hpp"

namespace indaba::stats {
namespace {

/// Of the distances from the mean, before each row. They total 0, so the sum over a block is a difference of
/// two of them even if it wraps round the end.
std::vector<ColumnValues> running_sums(const Matrix& values, std::span<const std::size_t> columns,
                                       std::span<const double> means) {
  std::vector<ColumnValues> sums(values.rows());
  for (std::size_t row = 1; row < values.rows(); ++row) {
    for (std::size_t i = 0; i < columns.size(); ++i) {
      sums[row][i] = sums[row - 1][i] + (values(row - 1, columns[i]) - means[columns[i]]);
    }
  }
  return sums;
}

/// Blocks start anywhere, and each row ends its block with the same chance, whose complement has this log.
ColumnValues resampled_sum(const std::vector<ColumnValues>& sums, double log_of_going_on, SplitMix random) {
  const std::size_t rows = sums.size();
  ColumnValues total{};
  for (std::size_t left = rows; left > 0;) {
    const std::size_t first = random.below(rows);
    const auto length =
        std::min(left, 1 + static_cast<std::size_t>(std::log(random.uniform()) / log_of_going_on));
    const std::size_t end = first + length < rows ? first + length : first + length - rows;
    for (std::size_t i = 0; i < kColumnsAtOnce; ++i) total[i] += sums[end][i] - sums[first][i];
    left -= length;
  }
  return total;
}

}  // namespace

std::vector<ColumnValues> resampled_deviations(const Matrix& values, std::span<const std::size_t> columns,
                                               std::span<const double> means, const SpaOptions& options) {
  const auto sums = running_sums(values, columns, means);
  const double log_of_going_on = std::log1p(-1.0 / options.mean_block);
  std::vector<ColumnValues> deviations(options.draws);
  for (std::size_t draw = 0; draw < deviations.size(); ++draw) {
    deviations[draw] = resampled_sum(sums, log_of_going_on, {options.seed, draw});
    for (double& sum : deviations[draw]) sum /= static_cast<double>(values.rows());
  }
  return deviations;
}

}  // namespace indaba::stats
