#include "likelihood.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

// The loader's choice among clones runs before ThreadSanitizer is ready.
#if defined(__x86_64__) && !defined(__SANITIZE_THREAD__)
#define INDABA_ON_BEST_VECTORS __attribute__((target_clones("arch=x86-64-v4", "avx2", "default")))
#else
#define INDABA_ON_BEST_VECTORS
#endif

namespace indaba::stats {
namespace {

using Lanes [[gnu::vector_size(kLanes * sizeof(double)), gnu::aligned(sizeof(double)), gnu::may_alias]] =
    double;

/// One evaluation. With u = scaled - level trend and c = ln k, the filter F(v)_i = v_i - phi F(v)_(i-1)
/// undoes the moving average, and D(v) is F of v one period before, which is minus F's derivative by phi.
struct Pass {
  std::span<const double> logs;
  const Lanes* increments;
  Lanes* scaled;
  Lanes* trend;
  Lanes theta{}, lambda{}, phi{}, level{};

  /// Sums of products among F(u) and, but for sign and level, its first derivatives: F(trend), F(c trend),
  /// F(c u) and D(F(u)). They stand in the order of the parameters, with F(u) last.
  Lanes products[kParameters + 1][kParameters + 1]{};
  /// Sums of F(u) times its second derivatives, named by the parameters.
  Lanes theta_theta{}, lambda_lambda{}, level_phi{}, theta_phi{}, lambda_phi{}, phi_phi{};
};
constexpr std::size_t kResidual = kParameters;

/// After so many periods, one power of k is so near the last that a short series for their ratio does as well
/// as exp.
constexpr std::size_t kPeriodsWithExp = 64;

[[gnu::always_inline]] inline void multiply_by_exp(Lanes& power, const Lanes& x) {
  const Lanes square = x * x;
  power *= 1 + (x + square * ((1. / 2 + x * (1. / 6)) + square * (1. / 24 + x * (1. / 120))));
}

/// Leaves the weights k^-lambda in `scaled`.
void start_powers(Pass& pass, std::size_t periods, bool free_mean) {
  for (std::size_t i = 0; i < periods; ++i) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const double weight = std::exp(-pass.lambda[lane] * pass.logs[i]);
      pass.scaled[i][lane] = weight;
      pass.trend[i][lane] = free_mean ? weight * std::exp(pass.theta[lane] * pass.logs[i]) : weight;
    }
  }
}

[[gnu::always_inline]] inline void scale_and_find_level(Pass& result, bool free_mean) {
  start_powers(result, std::min(kPeriodsWithExp, result.logs.size()), free_mean);
  const Pass pass = result;  // A local copy can live in registers.
  const Lanes weight_exponent = -pass.lambda, trend_exponent = pass.theta - pass.lambda;
  Lanes weight{}, trend{}, filtered{}, filtered_trend{}, cross{}, trend_squares{};
  for (std::size_t i = 0; i < pass.logs.size(); ++i) {
    if (i < kPeriodsWithExp) {
      weight = pass.scaled[i];
      trend = pass.trend[i];
    } else {
      const double step = pass.logs[i] - pass.logs[i - 1];
      multiply_by_exp(weight, weight_exponent * step);
      if (free_mean) {
        multiply_by_exp(trend, trend_exponent * step);
      } else {
        trend = weight;
      }
    }
    const Lanes scaled = pass.increments[i] * weight;
    pass.scaled[i] = scaled;
    pass.trend[i] = trend;
    filtered = scaled - pass.phi * filtered;
    filtered_trend = trend - pass.phi * filtered_trend;
    cross += filtered * filtered_trend;
    trend_squares += filtered_trend * filtered_trend;
  }
  result.level = cross / trend_squares;
}

template <bool kCorrelated>
[[gnu::always_inline]] inline void sum_derivatives(Pass& result) {
  Pass pass = result;
  const auto filter = [&pass](Lanes& state, const Lanes& input) __attribute__((always_inline)) {
    state = kCorrelated ? input - pass.phi * state : input;
  };
  Lanes first[kParameters + 1]{};
  Lanes theta_theta{}, lambda_lambda{}, level_phi{}, theta_phi{}, lambda_phi{}, phi_phi{};
  for (std::size_t i = 0; i < pass.logs.size(); ++i) {
    if constexpr (kCorrelated) {
      filter(level_phi, first[kLevel]);
      filter(theta_phi, first[kTheta]);
      filter(lambda_phi, first[kLambda]);
      filter(phi_phi, first[kPhi]);
      filter(first[kPhi], first[kResidual]);
    }
    const double c = pass.logs[i];
    const Lanes trend = pass.trend[i], u = pass.scaled[i] - pass.level * trend;
    filter(first[kResidual], u);
    filter(first[kLevel], trend);
    filter(first[kTheta], c * trend);
    filter(first[kLambda], c * u);
    filter(theta_theta, c * c * trend);
    filter(lambda_lambda, c * c * u);

#pragma GCC unroll 5
    for (std::size_t row = 0; row <= kResidual; ++row) {
#pragma GCC unroll 5
      for (std::size_t column = 0; column <= row; ++column) {
        if (kCorrelated || (row != kPhi && column != kPhi)) {
          pass.products[row][column] += first[row] * first[column];
        }
      }
    }
    pass.theta_theta += first[kResidual] * theta_theta;
    pass.lambda_lambda += first[kResidual] * lambda_lambda;
    if constexpr (kCorrelated) {
      pass.level_phi += first[kResidual] * level_phi;
      pass.theta_phi += first[kResidual] * theta_phi;
      pass.lambda_phi += first[kResidual] * lambda_phi;
      pass.phi_phi += first[kResidual] * phi_phi;
    }
  }
  result = pass;
}

INDABA_ON_BEST_VECTORS void run_pass(Pass& pass, bool free_mean, bool correlated) {
  scale_and_find_level(pass, free_mean);
  if (correlated) {
    sum_derivatives<true>(pass);
  } else {
    sum_derivatives<false>(pass);
  }
}

/// The height is -T/2 ln(sum of F(u)^2).
Surface surface_in_lane(const Pass& pass, std::size_t lane) {
  const double level = pass.level[lane], squares = pass.products[kResidual][kResidual][lane];
  const auto periods = static_cast<double>(pass.logs.size());
  const double by_theta = pass.products[kResidual][kTheta][lane];
  const double twice_by_theta = level * pass.theta_theta[lane];
  const Position factor{-1, -level, -1, -1};
  const std::array<Position, kParameters> second{{
      {0},
      {-by_theta, -twice_by_theta},
      {by_theta, twice_by_theta, pass.lambda_lambda[lane]},
      {pass.level_phi[lane], level * pass.theta_phi[lane], pass.lambda_phi[lane], 2 * pass.phi_phi[lane]},
  }};

  Surface surface{{level, pass.theta[lane], pass.lambda[lane], pass.phi[lane]}, squares / periods};
  surface.height = -periods / 2 * std::log(squares);
  for (std::size_t row = 0; row < kParameters; ++row) {
    surface.gradient[row] = -factor[row] * pass.products[kResidual][row][lane] / surface.variance;
    for (std::size_t column = 0; column <= row; ++column) {
      const double first = factor[row] * factor[column] * pass.products[row][column][lane];
      surface.information[row][column] = surface.information[column][row] =
          (first + second[row][column]) / surface.variance -
          2 * surface.gradient[row] * surface.gradient[column] / periods;
    }
  }
  return surface;
}

}  // namespace

Likelihood::Likelihood(ProfitModel model, std::size_t periods)
    : model_(model),
      logs_(periods),
      increments_(periods * kLanes),
      scaled_(periods * kLanes),
      trend_(periods * kLanes) {
  for (std::size_t i = 0; i < periods; ++i) logs_[i] = std::log(static_cast<double>(i + 1));
  mean_log_ = std::accumulate(logs_.begin(), logs_.end(), 0.0) / static_cast<double>(periods);
  for (double& log : logs_) log -= mean_log_;
}

void Likelihood::set_series(std::size_t lane, std::span<const double> increments) {
  for (std::size_t i = 0; i < increments.size(); ++i) increments_[i * kLanes + lane] = increments[i];
}

PerLane<Surface> Likelihood::at(const PerLane<Position>& positions) {
  Pass pass{logs_, reinterpret_cast<const Lanes*>(increments_.data()),
            reinterpret_cast<Lanes*>(scaled_.data()), reinterpret_cast<Lanes*>(trend_.data())};
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    pass.theta[lane] = positions[lane][kTheta];
    pass.lambda[lane] = positions[lane][kLambda];
    pass.phi[lane] = positions[lane][kPhi];
  }
  run_pass(pass, model_.free_mean, model_.correlated);
  PerLane<Surface> surfaces;
  for (std::size_t lane = 0; lane < kLanes; ++lane) surfaces[lane] = surface_in_lane(pass, lane);
  return surfaces;
}

}  // namespace indaba::stats
