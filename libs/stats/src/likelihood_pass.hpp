#pragma once

// The likelihood and its derivatives in two sweeps over a series, for vectors of any width. Everything is
// inlined, so that it is compiled for its caller's instruction set.

#include <cmath>

#include "likelihood.hpp"

namespace indaba::stats {

template <std::size_t kWidth>
struct Vector;
template <>
struct Vector<4> {
  using Lanes [[gnu::vector_size(32), gnu::aligned(8), gnu::may_alias]] = double;
};
template <>
struct Vector<8> {
  using Lanes [[gnu::vector_size(64), gnu::aligned(8), gnu::may_alias]] = double;
};

/// One evaluation. With u = scaled - level trend and c = ln k, the filter F(v)_i = v_i - phi F(v)_(i-1)
/// undoes the moving average, and D(v) is F of v one period before, which is minus F's derivative by phi.
template <std::size_t kWidth>
struct Pass {
  using Lanes = typename Vector<kWidth>::Lanes;

  std::span<const double> logs;
  std::span<const double> loadings;
  const double* increments;  ///< kLanes apart.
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

/// For a small x.
template <class Lanes>
[[gnu::always_inline]] inline void multiply_by_exp(Lanes& power, const Lanes& x) {
  const Lanes square = x * x;
  power *= 1 + (x + square * ((1. / 2 + x * (1. / 6)) + square * (1. / 24 + x * (1. / 120))));
}

/// For x up to about 5 either way. It is several times as fast as std::exp on each lane.
template <class Lanes>
[[gnu::always_inline]] inline void multiply_by_exp_of_large(Lanes& power, const Lanes& x) {
  constexpr int kHalvings = 8;
  const Lanes y = x * (1. / (1 << kHalvings)), square = y * y;
  const Lanes tail = (1. / 24 + y * (1. / 120)) + square * (1. / 720 + y * (1. / 5040));
  Lanes less_one = y + square * ((1. / 2 + y * (1. / 6)) + square * tail);
#pragma GCC unroll 8
  for (int i = 0; i < kHalvings; ++i) less_one *= 2 + less_one;
  power *= 1 + less_one;
}

/// Of the values that have loadings: k^exponent.
template <std::size_t kWidth>
[[gnu::always_inline]] inline void early_powers(const Pass<kWidth>& pass,
                                                const typename Pass<kWidth>::Lanes& exponent,
                                                typename Pass<kWidth>::Lanes* powers) {
  using Lanes = typename Pass<kWidth>::Lanes;
  Lanes power{};
  for (std::size_t lane = 0; lane < kWidth; ++lane) power[lane] = std::exp(exponent[lane] * pass.logs[0]);
  powers[0] = power;
  for (std::size_t i = 1; i < pass.loadings.size(); ++i) {
    multiply_by_exp_of_large(power, exponent * (pass.logs[i] - pass.logs[i - 1]));
    powers[i] = power;
  }
}

template <bool kCorrelated, std::size_t kWidth>
[[gnu::always_inline]] inline void scale_and_find_level(Pass<kWidth>& result, bool free_mean) {
  using Lanes = typename Pass<kWidth>::Lanes;
  const auto pass = result;  // A local copy can live in registers.
  const Lanes weight_exponent = -pass.lambda, trend_exponent = pass.theta - pass.lambda;
  early_powers(pass, weight_exponent, pass.scaled);
  if (free_mean) early_powers(pass, trend_exponent, pass.trend);
  Lanes weight{}, trend{}, filtered{}, filtered_trend{}, cross{}, trend_squares{};
  for (std::size_t i = 0; i < pass.logs.size(); ++i) {
    if (i < pass.loadings.size()) {
      weight = pass.scaled[i];
      trend = (free_mean ? pass.trend[i] : weight) * pass.loadings[i];
    } else {
      const double step = pass.logs[i] - pass.logs[i - 1];
      multiply_by_exp(weight, weight_exponent * step);
      if (free_mean) {
        multiply_by_exp(trend, trend_exponent * step);
      } else {
        trend = weight;
      }
    }
    const Lanes scaled = *reinterpret_cast<const Lanes*>(pass.increments + i * kLanes) * weight;
    pass.scaled[i] = scaled;
    pass.trend[i] = trend;
    filtered = kCorrelated ? scaled - pass.phi * filtered : scaled;
    filtered_trend = kCorrelated ? trend - pass.phi * filtered_trend : trend;
    cross += filtered * filtered_trend;
    trend_squares += filtered_trend * filtered_trend;
  }
  result.level = cross / trend_squares;
}

template <bool kCorrelated, std::size_t kWidth>
[[gnu::always_inline]] inline void sum_derivatives(Pass<kWidth>& result) {
  using Lanes = typename Pass<kWidth>::Lanes;
  auto pass = result;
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

template <std::size_t kWidth>
[[gnu::always_inline]] inline void run_pass(Pass<kWidth>& pass, ProfitModel model) {
  if (model.correlated) {
    scale_and_find_level<true>(pass, model.free_mean);
    sum_derivatives<true>(pass);
  } else {
    scale_and_find_level<false>(pass, model.free_mean);
    sum_derivatives<false>(pass);
  }
}

}  // namespace indaba::stats
