#include "stats/profit_model.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>

#include "newton.hpp"
#include "stats/descriptive.hpp"
#include "stats/normal.hpp"

namespace indaba::stats {
namespace {

constexpr double kFitTolerance = 1e-13;

struct Estimate {
  ProfitParameters parameters;
  std::optional<TStatistics> t;
};

/// The likelihood can have several peaks, so this searches from `start` with each value of one parameter.
std::optional<Surface> highest_peak(Likelihood& likelihood, const Position& start, Parameter varied,
                                    std::initializer_list<double> values) {
  std::vector<Position> starts;
  for (const double value : values) starts.emplace_back(start)[varied] = value;
  return find_highest_peak(likelihood, starts, kFitTolerance);
}

/// The likelihood's increments are in units of `unit`, which keeps their squares in range.
Testable<Estimate> estimate_at(const std::optional<Surface>& peak, const Likelihood& likelihood,
                               double unit) {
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

std::optional<NotTestable> fault_in(std::span<const double> increments) {
  if (increments.size() < kLeastFitPeriods) {
    return NotTestable{fmt::format("a fit needs {} periods, not {}", kLeastFitPeriods, increments.size())};
  }
  const auto odd = std::ranges::find_if_not(increments, [](double x) { return std::isfinite(x); });
  if (odd != increments.end()) {
    return NotTestable{fmt::format("period {} is not a finite number", odd - increments.begin() + 1)};
  }
  const auto [least, greatest] = std::ranges::minmax(increments);
  if (!Summary(std::array{least, greatest}).varies()) return NotTestable{"the series is constant"};
  return std::nullopt;
}

std::vector<Testable<Estimate>> estimate(std::span<const double> increments,
                                         std::span<const ProfitModel> models) {
  if (const auto fault = fault_in(increments)) return std::vector<Testable<Estimate>>(models.size(), *fault);
  const auto [least, greatest] = std::ranges::minmax(increments);
  const double unit = std::max(-least, greatest);
  std::vector<double> scaled(increments.begin(), increments.end());
  for (double& x : scaled) x /= unit;
  Likelihood likelihood(kCm, Design::of_periods(scaled.size()));
  likelihood.set_series_of_every_lane(scaled);

  // A search with a free mean starts from the peak with a constant one.
  std::map<bool, std::optional<Surface>> constant_mean_peaks;
  std::vector<Testable<Estimate>> estimates;
  for (const auto& model : models) {
    if (!constant_mean_peaks.contains(model.correlated)) {
      likelihood.set_model(model.correlated ? kCmc : kCm);
      constant_mean_peaks[model.correlated] = highest_peak(likelihood, {}, kLambda, {0, -1, 0.7, 2});
    }
    auto peak = constant_mean_peaks[model.correlated];
    likelihood.set_model(model);
    if (peak && model.free_mean) {
      peak = highest_peak(likelihood, peak->position, kTheta, {0, -0.5, -1.2, -3, 0.5, 1, 2, 3});
    }
    estimates.push_back(estimate_at(peak, likelihood, unit));
  }
  return estimates;
}

}  // namespace

Testable<ProfitFit> fit_profit(std::span<const double> increments, ProfitModel model) {
  const auto found = estimate(increments, std::array{model}).front();
  if (!found) return NotTestable{found.reason()};
  if (!found->t) return NotTestable{"the fit ends at a parameter's limit, where it has no standard errors"};
  return ProfitFit{found->parameters, *found->t};
}

std::vector<Testable<ProfitParameters>> estimate_profit(std::span<const double> increments,
                                                        std::span<const ProfitModel> models) {
  std::vector<Testable<ProfitParameters>> estimates;
  for (const auto& found : estimate(increments, models)) {
    estimates.push_back(found ? Testable(found->parameters) : NotTestable{found.reason()});
  }
  return estimates;
}

double loss_probability(const ProfitParameters& parameters, std::size_t periods) {
  double mean = 0, variance = 0;
  for (std::size_t i = 1; i <= periods; ++i) {
    const double log = std::log(static_cast<double>(i));
    mean += parameters.theta == 0 ? 1 : std::exp(parameters.theta * log);
    variance += std::exp(2 * parameters.lambda * log);
  }
  return normal_cdf(-parameters.mu * mean / ((1 + parameters.phi) * std::sqrt(parameters.sigma2 * variance)));
}

std::span<const double> from_first_trade(std::span<const double> increments) {
  return {std::ranges::find_if(increments, [](double x) { return x != 0; }), increments.end()};
}

}  // namespace indaba::stats
