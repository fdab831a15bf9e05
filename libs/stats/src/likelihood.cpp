#include "likelihood.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "likelihood_pass.hpp"

namespace indaba::stats {
namespace {

/// After so many periods, one power of k is so near the last that a short series gives their ratio.
constexpr std::size_t kEarlyPeriods = 64;

/// The height is -T/2 ln(sum of F(u)^2).
Surface surface_in_lane(const PassSums& pass, Position position, std::size_t lane, double periods) {
  const double level = pass.level.lane[lane], squares = pass.products[kResidual][kResidual].lane[lane];
  const double by_theta = pass.products[kResidual][kTheta].lane[lane];
  const double twice_by_theta = level * pass.theta_theta.lane[lane];
  const Position factor{-1, -level, -1, -1};
  const std::array<Position, kParameters> second{{
      {0},
      {-by_theta, -twice_by_theta},
      {by_theta, twice_by_theta, pass.lambda_lambda.lane[lane]},
      {pass.level_phi.lane[lane], level * pass.theta_phi.lane[lane], pass.lambda_phi.lane[lane],
       2 * pass.phi_phi.lane[lane]},
  }};

  position[kLevel] = level;
  Surface surface{position, squares / periods};
  surface.height = -periods / 2 * std::log(squares);
  for (std::size_t row = 0; row < kParameters; ++row) {
    surface.gradient[row] = -factor[row] * pass.products[kResidual][row].lane[lane] / surface.variance;
    for (std::size_t column = 0; column <= row; ++column) {
      const double first = factor[row] * factor[column] * pass.products[row][column].lane[lane];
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
      memory_(std::make_unique_for_overwrite<double[]>((3 * design_.logs.size() + 1) * kLanes)) {
  void* first = memory_.get();
  std::size_t room = sizeof(base::Block);
  tables_ = static_cast<double*>(std::align(alignof(base::Block), 1, first, room));
}

void Likelihood::set_series(std::size_t lane, std::span<const double> increments) {
  for (std::size_t i = 0; i < increments.size(); ++i) tables_[i * kLanes + lane] = increments[i];
}

void Likelihood::set_series_of_every_lane(std::span<const double> increments) {
  for (std::size_t i = 0; i < increments.size(); ++i)
    std::fill_n(&tables_[i * kLanes], kLanes, increments[i]);
}

PerLane<Surface> Likelihood::at(const PerLane<Position>& positions, const PerLane<bool>& wanted) {
  PassInput input{design_, model_, tables_, tables_ + design_.logs.size() * kLanes, wanted};
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    input.theta.lane[lane] = positions[lane][kTheta];
    input.lambda.lane[lane] = positions[lane][kLambda];
    input.phi.lane[lane] = positions[lane][kPhi];
  }
  PassSums sums;
  run_pass(input, sums);
  PerLane<Surface> surfaces;
  for (std::size_t lane = 0; lane < kLanes; ++lane) {
    if (wanted[lane])
      surfaces[lane] = surface_in_lane(sums, positions[lane], lane, static_cast<double>(design_.periods));
  }
  return surfaces;
}

}  // namespace indaba::stats
