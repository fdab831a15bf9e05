#include "stats/descriptive.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include <fmt/core.h>

namespace indaba::stats {

Summary::Summary(std::span<const double> values) {
  for (const double value : values) add(value);
}

void Summary::add(double value) {
  const double distance = value - mean_;
  mean_ += distance / static_cast<double>(++count_);
  squares_ += distance * (value - mean_);
  least_ = std::min(least_, value);
  greatest_ = std::max(greatest_, value);
}

double Summary::deviation() const {
  return count_ < 2 ? 0 : std::sqrt(squares_ / static_cast<double>(count_ - 1));
}

bool Summary::varies() const {
  return greatest_ - least_ > 1e-12 * std::max(std::abs(least_), std::abs(greatest_));
}

Testable<std::vector<Summary>> summarise_trials(const Matrix& trials) {
  std::vector<Summary> summaries(trials.columns());
  for (std::size_t row = 0; row < trials.rows(); ++row) {
    for (std::size_t trial = 0; trial < summaries.size(); ++trial) {
      summaries[trial].add(trials(row, trial));
      if (!std::isfinite(summaries[trial].squares())) {
        return NotTestable{fmt::format("period {} of trial {} is not a finite number, or too large to square",
                                       row + 1, trial + 1)};
      }
    }
  }
  return summaries;
}

Testable<double> correlation(std::span<const double> one, std::span<const double> other) {
  const Summary first(one), second(other);
  if (!first.varies() || !second.varies()) return NotTestable{"a series is constant"};
  double products = 0;
  for (std::size_t i = 0; i < one.size(); ++i)
    products += (one[i] - first.mean()) * (other[i] - second.mean());
  return std::clamp(products / std::sqrt(first.squares() * second.squares()), -1.0, 1.0);
}

Histogram histogram(std::span<const double> values, std::size_t bins) {
  const Summary summary(values);
  if (!summary.varies()) return {summary.least() - 0.5, 1, {values.size()}};
  Histogram result{summary.least(), (summary.greatest() - summary.least()) / static_cast<double>(bins),
                   std::vector<std::size_t>(bins)};
  for (const double value : values) {
    ++result.counts[std::min(static_cast<std::size_t>((value - result.low) / result.bin_width), bins - 1)];
  }
  return result;
}

double quantile(std::span<const double> sorted, double probability) {
  const double place = probability * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)], place - std::floor(place));
}

std::vector<double> ranks_from_greatest(std::span<const double> values) {
  std::vector<double> sorted(values.begin(), values.end());
  std::ranges::sort(sorted, std::greater{});
  std::vector<double> ranks;
  ranks.reserve(values.size());
  for (const double value : values) {
    const auto [first, last] = std::equal_range(sorted.begin(), sorted.end(), value, std::greater{});
    ranks.push_back(static_cast<double>((first - sorted.begin()) + (last - sorted.begin()) + 1) / 2);
  }
  return ranks;
}

std::vector<std::size_t> spread_indices(std::size_t count, std::size_t limit) {
  std::vector<std::size_t> indices(std::min(count, limit));
  std::iota(indices.begin(), indices.end(), 0);
  if (count > limit) {
    for (auto& index : indices) index = index * (count - 1) / (limit - 1);
  }
  return indices;
}

}  // namespace indaba::stats
