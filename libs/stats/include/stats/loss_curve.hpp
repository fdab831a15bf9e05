#pragma once

#include <optional>
#include <span>
#include <vector>

#include "stats/for_each.hpp"
#include "stats/profit_model.hpp"

namespace indaba::stats {

inline constexpr double kSmallLossProbability = 0.05;

/// The probability of loss after n periods, from a fit to the first n increments.
struct LossCurve {
  /// Every n up to 400, then steps of 2%, and the last; without those that cannot be fitted.
  std::vector<std::size_t> periods;
  std::vector<double> probabilities;
  /// The period from which the curve stays under kSmallLossProbability, if it ends there.
  std::optional<std::size_t> stays_small_from;
};

/// One for each model.
std::vector<LossCurve> loss_curves(std::span<const double> increments, std::span<const ProfitModel> models,
                                   const ForEach& for_each = in_turn);

}  // namespace indaba::stats
