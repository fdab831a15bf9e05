#pragma once

// The model of Jarrow, Teo, Tse and Warachka for increments of discounted profit:
//
//   x_i = mu i^theta + sigma i^lambda z_i,   z_i = e_i + phi e_(i-1),   e_i standard normal

#include <array>
#include <span>
#include <string_view>
#include <vector>

#include "stats/testable.hpp"

namespace indaba::stats {

struct ProfitModel {
  std::string_view name;
  bool free_mean = false;   ///< Else theta is 0.
  bool correlated = false;  ///< Else phi is 0.

  bool operator==(const ProfitModel&) const = default;
};

inline constexpr ProfitModel kCm{"cm", false, false};
inline constexpr ProfitModel kUm{"um", true, false};
inline constexpr ProfitModel kCmc{"cmc", false, true};
inline constexpr ProfitModel kUmc{"umc", true, true};
inline constexpr std::array kProfitModels{kCm, kUm, kCmc, kUmc};

struct ProfitParameters {
  double mu = 0;
  double sigma2 = 1;
  double lambda = 0;
  double theta = 0;
  double phi = 0;
};

/// Each is positive where its condition for a statistical arbitrage holds.
struct TStatistics {
  double mu = 0;
  double lambda = 0;  ///< Of -lambda.
  // With a free mean only:
  double theta_minus_lambda = 0;
  double theta_minus_lambda_plus_half = 0;
  double theta_plus_one = 0;

  double min_t = 0;
};

struct ProfitFit {
  ProfitParameters parameters;
  TStatistics t;
};

/// The fewest increments that can be fitted at all.
inline constexpr std::size_t kLeastFitPeriods = 8;

/// Maximum likelihood, with theta and lambda in [-3, 3] and |phi| < 1. The standard errors are from the
/// observed information.
Testable<ProfitFit> fit_profit(std::span<const double> increments, ProfitModel model);
/// The estimates alone, which exist even where their standard errors do not. There is one for each model,
/// and they share much of the work.
std::vector<Testable<ProfitParameters>> estimate_profit(std::span<const double> increments,
                                                        std::span<const ProfitModel> models);

/// The chance that the first `periods` increments sum to a loss.
double loss_probability(const ProfitParameters& parameters, std::size_t periods);

/// Leaves out the zeros from before the first trade.
std::span<const double> from_first_trade(std::span<const double> increments);

}  // namespace indaba::stats
