#include "stats/min_t.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "base/error.hpp"
#include "newton.hpp"
#include "null_series.hpp"
#include "stats/normal.hpp"

namespace indaba::stats {
namespace {

constexpr int kMostSimulations = 1'000'000;
constexpr double kMostSimulatedPeriods = 1e10;
constexpr std::size_t kSimulationsPerTask = 8 * kLanes;
constexpr std::size_t kMinTBins = 40;
/// Leaves a simulated t within 0.005 of its value at the very peak, far inside the scatter of the quantile.
constexpr double kSimulationTolerance = 1e-5;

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
  if (periods <= kMostPeriodsOfAShortSeries) {
    for (const double lambda : {-1, -2})
      points.push_back({.mu = 30, .lambda = lambda, .theta = -1, .phi = phi});
  }
  return points;
}

/// Sorted, and without the fits that fail.
template <class Null>
std::vector<double> simulate_min_t(const Null& null, const MinTOptions& options, const ForEach& for_each) {
  const auto count = static_cast<std::size_t>(options.simulations);
  std::vector<double> simulated(count, NAN);
  for_each((count + kSimulationsPerTask - 1) / kSimulationsPerTask, [&](std::size_t task) {
    Likelihood likelihood(null.fit().model, null.fit().design);
    std::vector<double> series(null.fit().design.logs.size());
    PerLane<Position> truth;
    truth.fill(null.fit().truth);
    const std::size_t end = std::min(count, (task + 1) * kSimulationsPerTask);
    for (std::size_t first = task * kSimulationsPerTask; first < end; first += kLanes) {
      for (std::size_t lane = 0; lane < kLanes; ++lane) {
        null.draw({options.seed, first + lane}, series);
        likelihood.set_series(lane, series);
      }
      const auto peaks = find_peaks(likelihood, truth, kSimulationTolerance);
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

std::vector<std::vector<double>> simulate_boundary(ProfitModel model, std::size_t periods, double phi,
                                                   std::span<const double> residuals,
                                                   const MinTOptions& options, const ForEach& for_each) {
  std::vector<std::vector<double>> simulated;
  for (const auto& point : boundary_points(model, periods, phi)) {
    simulated.push_back(PooledNull::suits(point, periods)
                            ? simulate_min_t(PooledNull(model, point, periods, residuals), options, for_each)
                            : simulate_min_t(WholeNull(model, point, periods, residuals), options, for_each));
  }
  return simulated;
}

/// A long series' null changes only with the logarithm of its length, so four binary digits of that are
/// enough.
std::size_t length_to_simulate(std::size_t periods) {
  if (periods <= kMostPeriodsOfAShortSeries) return periods;
  const std::size_t step = std::bit_floor(periods) / 8;
  return (periods + step / 2) / step * step;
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

const MinTTester::Simulated& MinTTester::simulated_with_normal_shocks(ProfitModel model, std::size_t periods,
                                                                      const ForEach& for_each) {
  const auto length = length_to_simulate(periods);
  auto& simulated = by_model_and_length_[{model.name, length}];
  if (simulated.empty()) simulated = simulate_boundary(model, length, 0, {}, options_, for_each);
  return simulated;
}

Testable<MinTTest> MinTTester::test(std::span<const double> increments, ProfitModel model,
                                    const ForEach& for_each) {
  const std::size_t periods = increments.size();
  check_min_t_request(periods, options_);
  if (periods < kLeastTestPeriods) {
    return NotTestable{
        fmt::format("the series is too short: the test needs {} periods from the first trade, "
                    "not {}",
                    kLeastTestPeriods, periods)};
  }
  const auto fit = fit_profit(increments, model);
  if (!fit) return NotTestable{fit.reason()};

  const double phi = fit->parameters.phi;
  const auto points = boundary_points(model, periods, phi);
  const auto at_points = model.correlated ? simulate_boundary(model, periods, phi,
                                                              standard_residuals(increments, fit->parameters),
                                                              options_, for_each)
                                          : simulated_with_normal_shocks(model, periods, for_each);
  MinTTest test{.periods = periods, .fit = *fit, .critical_value = -HUGE_VAL};
  std::span<const double> simulated;
  for (std::size_t point = 0; point < points.size(); ++point) {
    if (2 * std::ssize(at_points[point]) < options_.simulations) {
      return NotTestable{"most of the simulated fits do not converge"};
    }
    if (const double critical = quantile(at_points[point], 1 - options_.level);
        critical > test.critical_value) {
      test.critical_value = critical;
      test.null_point = points[point];
      simulated = at_points[point];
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
