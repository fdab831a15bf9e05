#pragma once

// Series drawn from one point of Min-t's null hypothesis. Their shocks are resampled from `residuals`, which
// must outlive them; with none, the shocks are normal.

#include <span>
#include <vector>

#include "likelihood.hpp"
#include "split_mix.hpp"

namespace indaba::stats {

inline constexpr std::size_t kMostPeriodsOfAShortSeries = 2000;

/// What it takes to fit the series that are drawn.
struct NullFit {
  ProfitModel model;
  Design design;
  Position truth{};
};

/// A value for every period.
class WholeNull {
 public:
  WholeNull(ProfitModel model, const ProfitParameters& point, std::size_t periods,
            std::span<const double> residuals);

  const NullFit& fit() const { return fit_; }
  void draw(SplitMix random, std::span<double> series) const;

 private:
  NullFit fit_;
  double phi_;
  std::span<const double> residuals_;
  std::vector<double> means_;
  std::vector<double> scales_;
};

/// A long series in about 150 values, whose Min-t has the same distribution to well within the scatter of the
/// simulations. Two things allow that:
///
/// - Periods whose numbers are within a tenth of one another have nearly the same k. If they share one, the
///   likelihood depends only on their sum and their squared distances from their mean.
/// - The estimate of phi is asymptotically independent of the others, so the moving average can be undone
/// with
///   the true phi. That leaves the shocks themselves, about a mean of mu / (1 + phi).
class PooledNull {
 public:
  static bool suits(const ProfitParameters& point, std::size_t periods);

  PooledNull(ProfitModel model, const ProfitParameters& point, std::size_t periods,
             std::span<const double> residuals);

  const NullFit& fit() const { return fit_; }
  /// For each pool: its sum over the root of its size and, if it has several periods, the root of those
  /// squares.
  void draw(SplitMix random, std::span<double> series) const;

 private:
  NullFit fit_;
  double mean_;
  std::span<const double> residuals_;
  std::vector<std::size_t> pool_sizes_;
};

}  // namespace indaba::stats
