#include "likelihood.hpp"

#include <algorithm>
#include <cmath>
#include <functional>
#include <numeric>
#include <utility>

#include "likelihood_pass.hpp"

// The loader's choice among clones runs before ThreadSanitizer is ready.
#if defined(__x86_64__) && !defined(__SANITIZE_THREAD__)
#define INDABA_ON_BEST_VECTORS __attribute__((target_clones("arch=x86-64-v4", "avx2", "default")))
#else
#define INDABA_ON_BEST_VECTORS
#endif

namespace indaba::stats {
namespace {

/// After so many periods, one power of k is so near the last that multiply_by_exp gives their ratio.
constexpr std::size_t kEarlyPeriods = 64;

/// Where eight lanes do not fit in a register, two passes of four are several times as fast.
bool has_wide_vectors() {
#ifdef __x86_64__
  return __builtin_cpu_supports("avx512vl") != 0;
#else
  return false;
#endif
}

INDABA_ON_BEST_VECTORS void run_on_best_vectors(Pass<4>& pass, ProfitModel model) { run_pass(pass, model); }
INDABA_ON_BEST_VECTORS void run_on_best_vectors(Pass<8>& pass, ProfitModel model) { run_pass(pass, model); }

/// The height is -T/2 ln(sum of F(u)^2).
template <std::size_t kWidth>
Surface surface_in_lane(const Pass<kWidth>& pass, std::size_t lane, double periods) {
  const double level = pass.level[lane], squares = pass.products[kResidual][kResidual][lane];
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

Design Design::of_periods(std::size_t periods) {
  Design design{periods, 0, std::vector<double>(periods), std::vector(std::min(periods, kEarlyPeriods), 1.0)};
  for (std::size_t i = 0; i < periods; ++i) design.logs[i] = std::log(static_cast<double>(i + 1));
  design.mean_log =
      std::accumulate(design.logs.begin(), design.logs.end(), 0.0) / static_cast<double>(periods);
  for (double& log : design.logs) log -= design.mean_log;
  return design;
}

Likelihood::Likelihood(ProfitModel model, Design design)
    : model_(model),
      design_(std::move(design)),
      tables_(std::make_unique_for_overwrite<double[]>(3 * design_.logs.size() * kLanes)) {}

void Likelihood::set_series(std::size_t lane, std::span<const double> increments) {
  for (std::size_t i = 0; i < increments.size(); ++i) tables_[i * kLanes + lane] = increments[i];
}

void Likelihood::set_series_of_every_lane(std::span<const double> increments) {
  for (std::size_t i = 0; i < increments.size(); ++i)
    std::fill_n(&tables_[i * kLanes], kLanes, increments[i]);
}

template <std::size_t kWidth>
void Likelihood::evaluate(const PerLane<Position>& positions, std::size_t first_lane,
                          PerLane<Surface>& surfaces) {
  const auto values = design_.logs.size();
  auto* scratch = reinterpret_cast<typename Pass<kWidth>::Lanes*>(&tables_[values * kLanes]);
  Pass<kWidth> pass{design_.logs, design_.loadings, &tables_[first_lane], scratch, scratch + values};
  for (std::size_t lane = 0; lane < kWidth; ++lane) {
    pass.theta[lane] = positions[first_lane + lane][kTheta];
    pass.lambda[lane] = positions[first_lane + lane][kLambda];
    pass.phi[lane] = positions[first_lane + lane][kPhi];
  }
  run_on_best_vectors(pass, model_);
  for (std::size_t lane = 0; lane < kWidth; ++lane) {
    surfaces[first_lane + lane] = surface_in_lane(pass, lane, static_cast<double>(design_.periods));
  }
}

PerLane<Surface> Likelihood::at(const PerLane<Position>& positions, const PerLane<bool>& wanted) {
  constexpr std::size_t kHalf = kLanes / 2;
  const bool low = std::ranges::any_of(std::span(wanted).first(kHalf), std::identity{});
  const bool high = std::ranges::any_of(std::span(wanted).last(kHalf), std::identity{});
  PerLane<Surface> surfaces;
  if (low && high && has_wide_vectors()) {
    evaluate<kLanes>(positions, 0, surfaces);
  } else {
    if (low) evaluate<kHalf>(positions, 0, surfaces);
    if (high) evaluate<kHalf>(positions, kHalf, surfaces);
  }
  return surfaces;
}

}  // namespace indaba::stats
