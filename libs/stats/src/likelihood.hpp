#pragma once

#include <array>
#include <memory>
#include <span>
#include <vector>

#include "base/block.hpp"
#include "stats/profit_model.hpp"

namespace indaba::stats {

/// Fits are made several at a time, one in each lane of a vector: simulated series from one starting point,
/// or one series from several. Lanes never mix, so every instruction set gives the same bits.
using base::kLanes;
template <class Value>
using PerLane = std::array<Value, kLanes>;

/// Periods are measured against their geometric mean, so the model is x = level k^theta + s k^lambda z with
/// k = i / mean. That leaves the estimates nearly uncorrelated, and the likelihood a sum of squares.
enum Parameter : std::size_t { kLevel, kTheta, kLambda, kPhi, kParameters };
using Position = std::array<double, kParameters>;

/// The log likelihood around a position, with s at its best.
struct Surface {
  Position position{};
  double variance = 0;  ///< s squared.
  double height = 0;
  Position gradient{};
  std::array<Position, kParameters> information{};  ///< Minus the second derivatives.
};

/// What each value of a series stands for. As a rule that is one period, but see PooledNull.
struct Design {
  static Design of_periods(std::size_t periods);

  std::size_t periods = 0;
  double mean_log = 0;       ///< Of the periods' numbers.
  std::vector<double> logs;  ///< ln k, for each value.
  /// For the first values, each one's mean as a multiple of a period's. The rest are single periods, so late
  /// that ln k changes little from one to the next.
  std::vector<double> loadings;
};

class Likelihood {
 public:
  Likelihood(ProfitModel model, Design design);

  ProfitModel model() const { return model_; }
  void set_model(ProfitModel model) { model_ = model; }
  double mean_log_period() const { return design_.mean_log; }

  void set_series(std::size_t lane, std::span<const double> increments);
  void set_series_of_every_lane(std::span<const double> increments);
  /// The level of each position is replaced by the best one, which has a closed form. Lanes that are not
  /// `wanted` may be left out.
  PerLane<Surface> at(const PerLane<Position>& positions, const PerLane<bool>& wanted);

 private:
  ProfitModel model_;
  Design design_;
  /// Three tables by value, then lane: the increments x, x k^-lambda and k^(theta - lambda). They are not
  /// cleared, which would take as long as a short search.
  std::unique_ptr<double[]> memory_;
  double* tables_ = nullptr;  // Within that, aligned.
};

}  // namespace indaba::stats
