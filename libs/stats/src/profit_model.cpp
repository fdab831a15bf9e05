#include "stats/profit_model.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "climb.hpp"
#include "stats/descriptive.hpp"
#include "stats/normal.hpp"

namespace indaba::stats {
namespace {

constexpr double kFitTolerance = 1e-13;

struct Estimate {
  ProfitParameters parameters;
  std::optional<TStatistics> t;
};

Likelihood likelihood_of(ProfitModel model, std::span<const double> increments) {
  Likelihood likelihood(model, increments.size());
  for (std::size_t lane = 0; lane < kLanes; ++lane) likelihood.set_series(lane, increments);
  return likelihood;
}

/// The likelihood can have several peaks, so this climbs from `start` with each value of one parameter.
void keep_highest(std::optional<Surface>& highest, Likelihood& likelihood, const Position& start,
                  Parameter varied, const PerLane<double>& values) {
  PerLane<Position> starts;
  starts.fill(start);
  for (std::size_t lane = 0; lane < kLanes; ++lane) starts[lane][varied] = values[lane];
  for (const auto& peak : climb(likelihood, starts, kFitTolerance)) {
    if (peak && (!highest || peak->height > highest->height)) highest = peak;
  }
}

/// `increments` are in units of `unit`, which keeps their squares in range.
Testable<Estimate> maximise(std::span<const double> increments, double unit, ProfitModel model) {
  std::optional<Surface> peak;
  auto likelihood = likelihood_of(model.correlated ? kCmc : kCm, increments);
  keep_highest(peak, likelihood, {}, kLambda, {0, -1, 0.7, 2});
  if (peak && model.free_mean) {
    const Position constant_mean = std::exchange(peak, std::nullopt)->position;
    likelihood = likelihood_of(model, increments);
    keep_highest(peak, likelihood, constant_mean, kTheta, {0, -0.5, -1.2, -3});
    keep_highest(peak, likelihood, constant_mean, kTheta, {0.5, 1, 2, 3});
  }
  if (!peak) return NotTestable{"the fit does not converge"};
  const auto [level, theta, lambda, phi] = peak->position;
  if (peak->variance < 1e-20 * level * level) return NotTestable{"the series is a curve without noise"};
  const double mean_log = likelihood.mean_log_period();
  const ProfitParameters parameters{unit * level * std::exp(-theta * mean_log),
                                    unit * unit * peak->variance * std::exp(-2 * lambda * mean_log), lambda,
                                    theta, phi};
  if (!std::isnormal(parameters.sigma2)) return NotTestable{"the series' variance is out of numerical range"};
  return Estimate{parameters, t_statistics(likelihood, *peak)};
}

Testable<Estimate> estimate(std::span<const double> increments, ProfitModel model) {
  if (increments.size() < kLeastFitPeriods) {
    return NotTestable{fmt::format("a fit needs {} periods, not {}", kLeastFitPeriods, increments.size())};
  }
  const auto odd = std::ranges::find_if_not(increments, [](double x) { return std::isfinite(x); });
  if (odd != increments.end()) {
    return NotTestable{fmt::format("period {} is not a finite number", odd - increments.begin() + 1)};
  }
  const Summary summary(increments);
  if (!summary.varies()) return NotTestable{"the series is constant"};
  const double unit = std::max(-summary.least(), summary.greatest());
  std::vector<double> scaled(increments.begin(), increments.end());
  for (double& x : scaled) x /= unit;
  return maximise(scaled, unit, model);
}

}  // namespace

Testable<ProfitFit> fit_profit(std::span<const double> increments, ProfitModel model) {
  const auto found = estimate(increments, model);
  if (!found) return NotTestable{found.reason()};
  if (!found->t) return NotTestable{"the fit ends at a parameter's limit, where it has no standard errors"};
  return ProfitFit{found->parameters, *found->t};
}

Testable<ProfitParameters> estimate_profit(std::span<const double> increments, ProfitModel model) {
  const auto found = estimate(increments, model);
  if (!found) return NotTestable{found.reason()};
  return found->parameters;
}

double loss_probability(const ProfitParameters& parameters, std::size_t periods) {
  double mean = 0, variance = 0;
  for (std::size_t i = 1; i <= periods; ++i) {
    const double log = std::log(static_cast<double>(i));
    mean += std::exp(parameters.theta * log);
    variance += std::exp(2 * parameters.lambda * log);
  }
  return normal_cdf(-parameters.mu * mean / ((1 + parameters.phi) * std::sqrt(parameters.sigma2 * variance)));
}

std::span<const double> from_first_trade(std::span<const double> increments) {
  return {std::ranges::find_if(increments, [](double x) { return x != 0; }), increments.end()};
}

}  // namespace indaba::stats
