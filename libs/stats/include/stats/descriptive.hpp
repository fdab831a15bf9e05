#pragma once

#include <limits>
#include <span>
#include <vector>

#include "stats/matrix.hpp"
#include "stats/testable.hpp"

namespace indaba::stats {

/// Mean, deviation and range, one value at a time. The deviation of equal values is exactly 0.
class Summary {
 public:
  Summary() = default;
  explicit Summary(std::span<const double> values);

  void add(double value);

  std::size_t count() const { return count_; }
  double mean() const { return mean_; }
  /// The sum of squared distances from the mean.
  double squares() const { return squares_; }
  /// With divisor count - 1; 0 with fewer than two values.
  double deviation() const;
  double least() const { return least_; }
  double greatest() const { return greatest_; }
  /// Whether the values differ by more than rounding.
  bool varies() const;
  /// The mean over the deviation; 0 if the values are constant.
  double sharpe() const { return varies() ? mean() / deviation() : 0; }

 private:
  std::size_t count_ = 0;
  double mean_ = 0;
  double squares_ = 0;
  double least_ = std::numeric_limits<double>::infinity();
  double greatest_ = -std::numeric_limits<double>::infinity();
};

/// One for each column, unless a value is not finite.
Testable<std::vector<Summary>> summarise_trials(const Matrix& trials);

/// Pearson's, of two series of one length.
Testable<double> correlation(std::span<const double> one, std::span<const double> other);

/// Equal bins from `low`.
struct Histogram {
  double low = 0;
  double bin_width = 1;
  std::vector<std::size_t> counts;
};

/// These two need at least one value.
Histogram histogram(std::span<const double> values, std::size_t bins);
/// Interpolates between the two nearest of the sorted values.
double quantile(std::span<const double> sorted, double probability);

/// From 1 for the greatest, ties sharing their mean rank.
std::vector<double> ranks_from_greatest(std::span<const double> values);

/// At most `limit` (2 or more) evenly spaced indices below `count`, the first and last among them.
std::vector<std::size_t> spread_indices(std::size_t count, std::size_t limit);

}  // namespace indaba::stats
