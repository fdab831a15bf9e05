// Highway compiles this file once for each instruction set. It takes the lanes one register at a time, not a
// whole Block, because the sums of even one register's lanes fill all the others.

#include "likelihood_pass.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "base/instruction_set.hpp"
#include "base/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "likelihood_pass.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace indaba::stats::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<double, kLanes>;
using Vector = hn::Vec<Tag>;
constexpr std::size_t kWidth = hn::MaxLanes(Tag{});

HWY_INLINE Vector all(double value) { return hn::Set(Tag{}, value); }
HWY_INLINE Vector load(const double* values) { return hn::Load(Tag{}, values); }
HWY_INLINE void store(double* values, Vector vector) { hn::Store(vector, Tag{}, values); }

HWY_INLINE Vector exp_of_small(Vector x) {
  const Vector square = x * x;
  return all(1) +
         (x + square * ((all(1. / 2) + x * all(1. / 6)) + square * (all(1. / 24) + x * all(1. / 120))));
}

/// For x up to about 5 either way. It is several times as fast as std::exp on each lane.
HWY_INLINE Vector exp_of_moderate(Vector x) {
  constexpr int kHalvings = 8;
  const Vector y = x * all(1. / (1 << kHalvings)), square = y * y;
  const Vector tail = (all(1. / 24) + y * all(1. / 120)) + square * (all(1. / 720) + y * all(1. / 5040));
  Vector less_one = y + square * ((all(1. / 2) + y * all(1. / 6)) + square * tail);
#pragma GCC unroll 8
  for (int i = 0; i < kHalvings; ++i) less_one *= all(2) + less_one;
  return all(1) + less_one;
}

/// k^exponent, for the values that have loadings.
HWY_INLINE void early_powers(const Design& design, Vector exponent, double* powers) {
  const double* logs = design.logs.data();
  store(powers, exponent * all(logs[0]));
  for (std::size_t lane = 0; lane < kWidth; ++lane) powers[lane] = std::exp(powers[lane]);
  Vector power = load(powers);
  for (std::size_t i = 1, end = design.loadings.size(); i < end; ++i) {
    power *= exp_of_moderate(exponent * all(logs[i] - logs[i - 1]));
    store(powers + i * kWidth, power);
  }
}

template <bool kCorrelated>
HWY_INLINE void filter(Vector& state, Vector input, Vector phi) {
  state = kCorrelated ? input - phi * state : input;
}

/// Leaves x k^-lambda in `scaled` and k^(theta - lambda) in `trends`, and returns the best level.
template <bool kCorrelated>
HWY_INLINE Vector scale_and_find_level(const PassInput& input, std::size_t lane, double* scaled,
                                       double* trends) {
  const std::span<const double> logs = input.design.logs, loadings = input.design.loadings;
  const double* increments = input.increments + lane;
  const bool free_mean = input.model.free_mean;
  const Vector lambda = load(input.lambda.lane + lane), phi = load(input.phi.lane + lane), zero = all(0);
  const Vector weight_exponent = hn::Neg(lambda), trend_exponent = load(input.theta.lane + lane) - lambda;
  early_powers(input.design, weight_exponent, scaled);
  if (free_mean) early_powers(input.design, trend_exponent, trends);

  Vector weight = zero, trend = zero, filtered = zero, filtered_trend = zero, cross = zero,
         trend_squares = zero;
  for (std::size_t i = 0; i < logs.size(); ++i) {
    if (i < loadings.size()) {
      weight = load(scaled + i * kWidth);
      trend = (free_mean ? load(trends + i * kWidth) : weight) * all(loadings[i]);
    } else {
      const Vector step = all(logs[i] - logs[i - 1]);
      weight *= exp_of_small(weight_exponent * step);
      trend = free_mean ? trend * exp_of_small(trend_exponent * step) : weight;
    }
    const Vector value = load(increments + i * kLanes) * weight;
    store(scaled + i * kWidth, value);
    store(trends + i * kWidth, trend);
    filter<kCorrelated>(filtered, value, phi);
    filter<kCorrelated>(filtered_trend, trend, phi);
    cross += filtered * filtered_trend;
    trend_squares += filtered_trend * filtered_trend;
  }
  return cross / trend_squares;
}

template <bool kCorrelated>
void pass_from_lane(const PassInput& input, std::size_t lane, PassSums& sums) {
  const std::span<const double> logs = input.design.logs;
  double* scaled = input.scratch;
  double* trends = scaled + logs.size() * kWidth;
  const Vector level = scale_and_find_level<kCorrelated>(input, lane, scaled, trends);
  const Vector phi = load(input.phi.lane + lane);

  // The filtered derivatives of u, and the sums that PassSums names.
  enum Second { kThetaTheta, kLambdaLambda, kLevelPhi, kThetaPhi, kLambdaPhi, kPhiPhi, kSeconds };
  constexpr std::size_t kSecondsUsed = kCorrelated ? kSeconds : kLevelPhi;
  Vector first[kResidual + 1]{}, second[kSeconds]{}, products[kResidual + 1][kResidual + 1]{},
      second_sums[kSeconds]{};
  for (std::size_t i = 0; i < logs.size(); ++i) {
    if constexpr (kCorrelated) {
      filter<true>(second[kLevelPhi], first[kLevel], phi);
      filter<true>(second[kThetaPhi], first[kTheta], phi);
      filter<true>(second[kLambdaPhi], first[kLambda], phi);
      filter<true>(second[kPhiPhi], first[kPhi], phi);
      filter<true>(first[kPhi], first[kResidual], phi);
    }
    const Vector c = all(logs[i]), trend = load(trends + i * kWidth);
    const Vector u = load(scaled + i * kWidth) - level * trend;
    filter<kCorrelated>(first[kResidual], u, phi);
    filter<kCorrelated>(first[kLevel], trend, phi);
    filter<kCorrelated>(first[kTheta], c * trend, phi);
    filter<kCorrelated>(first[kLambda], c * u, phi);
    filter<kCorrelated>(second[kThetaTheta], c * c * trend, phi);
    filter<kCorrelated>(second[kLambdaLambda], c * c * u, phi);
#pragma GCC unroll 5
    for (std::size_t row = 0; row <= kResidual; ++row) {
#pragma GCC unroll 5
      for (std::size_t column = 0; column <= row; ++column) {
        if (kCorrelated || (row != kPhi && column != kPhi))
          products[row][column] += first[row] * first[column];
      }
    }
#pragma GCC unroll 6
    for (std::size_t k = 0; k < kSecondsUsed; ++k) second_sums[k] += first[kResidual] * second[k];
  }

  store(sums.level.lane + lane, level);
#pragma GCC unroll 5
  for (std::size_t row = 0; row <= kResidual; ++row) {
#pragma GCC unroll 5
    for (std::size_t column = 0; column <= row; ++column)
      store(sums.products[row][column].lane + lane, products[row][column]);
  }
  store(sums.theta_theta.lane + lane, second_sums[kThetaTheta]);
  store(sums.lambda_lambda.lane + lane, second_sums[kLambdaLambda]);
  store(sums.level_phi.lane + lane, second_sums[kLevelPhi]);
  store(sums.theta_phi.lane + lane, second_sums[kThetaPhi]);
  store(sums.lambda_phi.lane + lane, second_sums[kLambdaPhi]);
  store(sums.phi_phi.lane + lane, second_sums[kPhiPhi]);
}

void pass(const PassInput& input, PassSums& sums) {
  for (std::size_t lane = 0; lane < kLanes; lane += kWidth) {
    if (std::ranges::none_of(std::span(input.wanted).subspan(lane, kWidth), std::identity{})) continue;
    (input.model.correlated ? pass_from_lane<true> : pass_from_lane<false>)(input, lane, sums);
  }
}

}  // namespace
}  // namespace indaba::stats::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace indaba::stats {

void run_pass(const PassInput& input, PassSums& sums) {
#if HWY_ARCH_X86
  static const auto kBest = base::available_instruction_sets().front();
  if (kBest == base::InstructionSet::avx512) return N_AVX3::pass(input, sums);
  if (kBest == base::InstructionSet::avx2) return N_AVX2::pass(input, sums);
#endif
  HWY_STATIC_DISPATCH(pass)(input, sums);
}

}  // namespace indaba::stats
#endif
