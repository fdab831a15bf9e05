#pragma once

#include <array>
#include <span>
#include <vector>

#include "stats/profit_model.hpp"

namespace indaba::stats {

/// Fits are made several at a time, one in each lane of a vector: simulated series from one starting point,
/// or one series from several. Lanes never mix, so every instruction set gives the same bits.
inline constexpr std::size_t kLanes = 4;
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

class Likelihood {
 public:
  Likelihood(ProfitModel model, std::size_t periods);

  ProfitModel model() const { return model_; }
  double mean_log_period() const { return mean_log_; }

  void set_series(std::size_t lane, std::span<const double> increments);
  /// The level of each position is replaced by the best one, which has a closed form.
  PerLane<Surface> at(const PerLane<Position>& positions);

 private:
  ProfitModel model_;
  double mean_log_ = 0;
  std::vector<double> logs_;  // ln k
  // By period, then lane:
  std::vector<double> increments_;
  std::vector<double> scaled_;  // x k^-lambda
  std::vector<double> trend_;   // k^(theta - lambda)
};

}  // namespace indaba::stats
