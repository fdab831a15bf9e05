#include "newton.hpp"

#include <algorithm>
#include <cmath>

#include <Eigen/Cholesky>

namespace indaba::stats {
namespace {

constexpr int kMostEvaluations = 200;
constexpr Position kLimit{HUGE_VAL, 3, 3, 0.999};
/// Searches of one series that come so close are on their way to one peak.
constexpr double kSameSlopeWithin = 0.05;
constexpr Position kLongestStep{HUGE_VAL, 1, 1, 0.4};

using Freedom = std::array<bool, kParameters>;

Freedom freedom_of(ProfitModel model) { return {true, model.free_mean, true, model.correlated}; }

/// A parameter that is not free gets a row and column of the identity, which leaves the others undisturbed.
Eigen::Matrix4d information_among(const Surface& surface, const Freedom& free) {
  Eigen::Matrix4d information = Eigen::Matrix4d::Identity();
  for (int row = 0; row < information.rows(); ++row) {
    for (int column = 0; column < information.cols(); ++column) {
      if (free[row] && free[column]) information(row, column) = surface.information[row][column];
    }
  }
  return information;
}

class NewtonSearch {
 public:
  NewtonSearch() = default;
  NewtonSearch(ProfitModel model, const Position& start, double tolerance)
      : free_(freedom_of(model)), tolerance_(tolerance), next_(start), state_(State::running) {}

  bool running() const { return state_ == State::running; }
  const Position& next() const { return next_; }
  std::optional<Surface> peak() const { return state_ == State::converged ? best_ : std::nullopt; }

  /// Gives up if `other`, on the same series, is close by and higher. It must be at or bound for a peak.
  void yield_to(const NewtonSearch& other) {
    if (!running() || !best_ || !other.best_ || !(other.running() || other.peak())) return;
    const Position &here = best_->position, &there = other.best_->position;
    // A level of 0 is the floor of a valley.
    bool close = here[kLevel] * there[kLevel] > 0;
    for (const auto p : {kTheta, kLambda, kPhi})
      close = close && std::abs(here[p] - there[p]) < kSameSlopeWithin;
    if (close && other.best_->height > best_->height) state_ = State::idle;
  }

  /// Takes in the surface at next().
  void accept(const Surface& surface) {
    if (!running()) return;
    // Close to the peak, a true gain can be smaller than the rounding of the height.
    if (std::isfinite(surface.height) && (!best_ || surface.height > best_->height - 1e-7)) {
      best_ = surface;
      plan_step();
    } else if (best_) {
      step_ /= 2;
    } else {
      state_ = State::failed;
    }
    if (!running()) return;
    for (int p = kTheta; p < step_.size(); ++p) {
      next_[p] = std::clamp(best_->position[p] + step_[p], -kLimit[p], kLimit[p]);
    }
  }

 private:
  enum class State { idle, running, converged, failed };

  void plan_step() {
    Freedom free = free_;
    Eigen::Vector4d gradient = Eigen::Vector4d::Zero();
    for (int p = kTheta; p < gradient.size(); ++p) {
      const double at = best_->position[p], slope = best_->gradient[p];
      if (std::abs(at) >= kLimit[p] && at * slope > 0) free[p] = false;
      if (free[p]) gradient[p] = slope;
    }
    // Where the surface is not concave, damping turns the step toward the gradient.
    Eigen::Matrix4d information = information_among(*best_, free);
    Eigen::LLT<Eigen::Matrix4d> factors(information);
    for (int attempt = 0; attempt < 50 && factors.info() != Eigen::Success; ++attempt) {
      information.diagonal().tail<3>().array() += std::ldexp(1e-3, attempt);
      factors.compute(information);
    }
    step_ = factors.solve(gradient);
    if (factors.info() != Eigen::Success || !step_.allFinite()) {
      state_ = State::failed;
    } else if (step_.dot(gradient) / 2 < tolerance_) {
      state_ = State::converged;
    }
    for (int p = kTheta; p < step_.size(); ++p) step_ /= std::max(1.0, std::abs(step_[p]) / kLongestStep[p]);
  }

  Freedom free_{};
  double tolerance_ = 0;
  Position next_{};
  State state_ = State::idle;
  std::optional<Surface> best_;
  Eigen::Vector4d step_ = Eigen::Vector4d::Zero();
};

PerLane<std::optional<Surface>> search(Likelihood& likelihood, std::span<const Position> starts,
                                       double tolerance, bool of_one_series) {
  PerLane<NewtonSearch> searches;
  for (std::size_t lane = 0; lane < starts.size(); ++lane) {
    searches[lane] = {likelihood.model(), starts[lane], tolerance};
  }
  for (int round = 0; round < kMostEvaluations && std::ranges::any_of(searches, &NewtonSearch::running);
       ++round) {
    PerLane<Position> positions;
    std::ranges::transform(searches, positions.begin(), &NewtonSearch::next);
    PerLane<bool> running;
    std::ranges::transform(searches, running.begin(), &NewtonSearch::running);
    const auto surfaces = likelihood.at(positions, running);
    for (std::size_t lane = 0; lane < kLanes; ++lane) searches[lane].accept(surfaces[lane]);
    if (!of_one_series) continue;
    for (auto& one : searches) {
      for (const auto& other : searches) one.yield_to(other);
    }
  }
  PerLane<std::optional<Surface>> peaks;
  std::ranges::transform(searches, peaks.begin(), &NewtonSearch::peak);
  return peaks;
}

}  // namespace

PerLane<std::optional<Surface>> find_peaks(Likelihood& likelihood, std::span<const Position> starts,
                                           double tolerance) {
  return search(likelihood, starts, tolerance, false);
}

std::optional<Surface> find_highest_peak(Likelihood& likelihood, std::span<const Position> starts,
                                         double tolerance) {
  std::optional<Surface> highest;
  for (const auto& peak : search(likelihood, starts, tolerance, true)) {
    if (peak && (!highest || peak->height > highest->height)) highest = peak;
  }
  return highest;
}

std::optional<TStatistics> t_statistics(const Likelihood& likelihood, const Surface& peak) {
  const Eigen::LLT<Eigen::Matrix4d> factors(information_among(peak, freedom_of(likelihood.model())));
  if (factors.info() != Eigen::Success) return std::nullopt;
  const auto t = [&factors](double estimate, const Eigen::Vector4d& gradient) {
    return estimate / std::sqrt(gradient.dot(factors.solve(gradient)));
  };
  const auto [level, theta, lambda, phi] = peak.position;
  TStatistics result{.lambda = t(-lambda, {0, 0, 1, 0})};
  if (likelihood.model().free_mean) {
    // mu = level exp(-theta mean_log), whose last factor cancels between the estimate and its error.
    result.mu = t(level, {1, -level * likelihood.mean_log_period(), 0, 0});
    result.theta_minus_lambda = t(theta - lambda, {0, 1, -1, 0});
    result.theta_minus_lambda_plus_half = t(theta - lambda + 0.5, {0, 1, -1, 0});
    result.theta_plus_one = t(theta + 1, {0, 1, 0, 0});
    result.min_t = std::min({result.mu, result.theta_minus_lambda_plus_half, result.theta_plus_one,
                             std::max(result.lambda, result.theta_minus_lambda)});
  } else {
    result.mu = t(level, {1, 0, 0, 0});
    result.min_t = std::min(result.mu, result.lambda);
  }
  return std::isfinite(result.mu + result.lambda + result.min_t) ? std::optional{result} : std::nullopt;
}

}  // namespace indaba::stats
