#include "stats/min_t.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>
#include <boost/random/normal_distribution.hpp>

#include "base/error.hpp"
#include "climb.hpp"
#include "stats/normal.hpp"

namespace indaba::stats {
namespace {

constexpr int kMostSimulations = 1'000'000;
constexpr double kMostSimulatedPeriods = 1e10;
constexpr std::size_t kSimulationsPerTask = 16 * kLanes;
constexpr std::size_t kMinTBins = 40;
/// Leaves a simulated t within 0.005 of its value at the very peak, far inside the scatter of the quantile.
constexpr double kSimulationTolerance = 1e-5;

/// SplitMix64. Unlike base::Random it costs nothing to seed, so each simulation has a stream of its own,
/// and the draws take less time than the fits.
class SplitMix {
 public:
  using result_type = std::uint64_t;
  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return ~result_type{0}; }

  SplitMix(std::uint64_t seed, std::uint64_t stream) : state_(mix(mix(seed) + stream)) {}
  result_type operator()() { return mix(state_ += 0x9e3779b97f4a7c15); }
  /// For a count under 2^32.
  std::size_t below(std::size_t count) { return ((*this)() >> 32) * count >> 32; }

 private:
  static std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  std::uint64_t state_;
};

/// The fitted e_i, with mean 0 and deviation 1.
std::vector<double> standard_residuals(std::span<const double> increments, const ProfitParameters& fitted) {
  std::vector<double> residuals(increments.size());
  double last = 0;
  for (std::size_t i = 0; i < increments.size(); ++i) {
    const auto period = static_cast<double>(i + 1);
    const double noise = increments[i] - fitted.mu * std::pow(period, fitted.theta);
    residuals[i] = last = noise / std::pow(period, fitted.lambda) - fitted.phi * last;
  }
  const Summary summary(residuals);
  for (double& residual : residuals) residual = (residual - summary.mean()) / summary.deviation();
  return residuals;
}

/// Draws series from one point of the null hypothesis.
class Null {
 public:
  /// Resamples the residuals; with none, the shocks are normal.
  Null(const ProfitParameters& point, std::size_t periods, std::span<const double> residuals)
      : point_(point), residuals_(residuals) {
    for (std::size_t i = 1; i <= periods; ++i) {
      means_.push_back(point.mu * std::pow(static_cast<double>(i), point.theta));
      scales_.push_back(std::pow(static_cast<double>(i), point.lambda));
    }
  }

  std::size_t periods() const { return means_.size(); }
  Position truth() const { return {0, point_.theta, point_.lambda, point_.phi}; }

  void draw(SplitMix random, std::vector<double>& series) const {
    boost::random::normal_distribution<double> normal;
    double last = 0;
    for (std::size_t i = 0; i < series.size(); ++i) {
      const double shock = residuals_.empty() ? normal(random) : residuals_[random.below(residuals_.size())];
      series[i] = means_[i] + scales_[i] * (shock + point_.phi * std::exchange(last, shock));
    }
  }

 private:
  ProfitParameters point_;
  std::span<const double> residuals_;
  std::vector<double> means_;
  std::vector<double> scales_;
};

/// The points of the null's boundary that can give the largest quantile, with sigma = 1.
std::vector<ProfitParameters> boundary_points(ProfitModel model, std::size_t periods, double phi) {
  if (!model.free_mean) return {{.phi = phi}};
  // At the corner theta = lambda = 0 either of two statistics can reject. The worst mean there is one with a
  // t near 4.5: enough not to be the least, and no more, since a stronger mean makes the two move together.
  Summary logs;
  for (std::size_t i = 1; i <= periods; ++i) logs.add(std::log(static_cast<double>(i)));
  const double error =
      std::sqrt(1 / static_cast<double>(periods) + logs.mean() * logs.mean() / logs.squares());
  std::vector<ProfitParameters> points{{.mu = 4.5 * (1 + phi) * error, .phi = phi}};
  // In a short series t(theta + 1) has a heavier tail than that.
  if (periods <= 2000) {
    for (const double lambda : {-1, -2})
      points.push_back({.mu = 30, .lambda = lambda, .theta = -1, .phi = phi});
  }
  return points;
}

/// Sorted, and without the fits that fail.
std::vector<double> simulate_min_t(ProfitModel model, const Null& null, const MinTOptions& options,
                                   const ForEach& for_each) {
  const auto count = static_cast<std::size_t>(options.simulations);
  std::vector<double> simulated(count, NAN);
  for_each((count + kSimulationsPerTask - 1) / kSimulationsPerTask, [&](std::size_t task) {
    Likelihood likelihood(model, null.periods());
    std::vector<double> series(null.periods());
    PerLane<Position> truth;
    truth.fill(null.truth());
    const std::size_t end = std::min(count, (task + 1) * kSimulationsPerTask);
    for (std::size_t first = task * kSimulationsPerTask; first < end; first += kLanes) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        null.draw({options.seed, first + lane}, series);
        likelihood.set_series(lane, series);
      }
      const auto peaks = climb(likelihood, truth, kSimulationTolerance);
      for (std::size_t lane = 0; lane < kLanes && first + lane < end; ++lane) {
        if (!peaks[lane]) continue;
        if (const auto t = t_statistics(likelihood, *peaks[lane])) simulated[first + lane] = t->min_t;
      }
    }
  });
  std::erase_if(simulated, [](double min_t) { return std::isnan(min_t); });
  std::ranges::sort(simulated);
  return simulated;
}

}  // namespace

void check_min_t_request(std::size_t periods, const MinTOptions& options) {
  if (std::isnan(options.level) || options.level <= 0 || options.level > 0.5) {
    throw InputError(fmt::format("the level must be above 0 and at most 0.5, not {}", options.level));
  }
  if (options.simulations > kMostSimulations) {
    throw InputError(
        fmt::format("{} simulations were asked for; the limit is {}", options.simulations, kMostSimulations));
  }
  if (options.simulations * options.level < 1) {
    throw InputError(fmt::format("a level of {} needs at least {} simulations, not {}", options.level,
                                 std::ceil(1 / options.level), options.simulations));
  }
  if (static_cast<double>(periods) * options.simulations > kMostSimulatedPeriods) {
    throw InputError(
        fmt::format("{} simulations of {} periods are too many; the limit on their product is {}",
                    options.simulations, periods, kMostSimulatedPeriods));
  }
}

Testable<MinTTest> test_min_t(std::span<const double> increments, ProfitModel model,
                              const MinTOptions& options, const ForEach& for_each) {
  const std::size_t periods = increments.size();
  check_min_t_request(periods, options);
  if (periods < kLeastTestPeriods) {
    return NotTestable{
        fmt::format("the series is too short: the test needs {} periods from the first trade, "
                    "not {}",
                    kLeastTestPeriods, periods)};
  }
  const auto fit = fit_profit(increments, model);
  if (!fit) return NotTestable{fit.reason()};

  const auto residuals =
      model.correlated ? standard_residuals(increments, fit->parameters) : std::vector<double>{};
  MinTTest test{.periods = periods, .fit = *fit, .critical_value = -HUGE_VAL};
  std::vector<double> simulated;
  for (const auto& point : boundary_points(model, periods, fit->parameters.phi)) {
    auto at_point = simulate_min_t(model, {point, periods, residuals}, options, for_each);
    if (2 * std::ssize(at_point) < options.simulations) {
      return NotTestable{"most of the simulated fits do not converge"};
    }
    if (const double critical = quantile(at_point, 1 - options.level); critical > test.critical_value) {
      test.critical_value = critical;
      test.null_point = point;
      simulated = std::move(at_point);
    }
  }
  const auto as_large = simulated.end() - std::ranges::lower_bound(simulated, fit->t.min_t);
  test.p_value = static_cast<double>(1 + as_large) / static_cast<double>(1 + simulated.size());
  test.worst_case_p_value = std::max(test.p_value, normal_cdf(-fit->t.min_t));
  test.simulations = simulated.size();
  test.simulated = histogram(simulated, kMinTBins);
  return test;
}

}  // namespace indaba::stats
