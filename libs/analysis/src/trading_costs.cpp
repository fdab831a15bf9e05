#include "analysis/trading_costs.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "base/wording.hpp"

namespace indaba::analysis {

TradingCosts trading_costs(std::span<const BookedStep> steps, std::size_t days,
                           const stats::Testable<double>& traded) {
  TradingCosts result{.traded = traded};
  for (const auto& [step, account] : steps) {
    result.gross += step.gross;
    result.cost.direct += step.cost.direct;
    result.cost.spread += step.cost.spread;
    result.cost.impact += step.cost.impact;
  }
  result.daily_turnover = traded ? *traded / static_cast<double>(days) : traded;
  if (!traded || *traded == 0) {
    result.paid_per_unit = result.break_even_per_unit =
        stats::NotTestable{traded ? "nothing was traded" : traded.reason()};
    return result;
  }
  result.paid_per_unit = result.cost.total() / *traded;
  result.break_even_per_unit = result.gross / *traded;
  return result;
}

bool AssumedCost::far_apart() const {
  if (!paid) return false;
  const auto [low, high] = std::minmax(assumed, *paid);
  return high > 1.5 * low && high - low > 1e-4;
}

stats::Testable<double> paid_per_unit(const engine::Gap& gap) {
  if (gap.traded <= 0) return stats::NotTestable{"the account never traded"};
  return std::abs(gap.spread + gap.commission + gap.impact + gap.tax) / gap.traded;
}

AssumedCost assumed_cost(double assumed, const engine::Gap& gap) {
  return {assumed, paid_per_unit(gap), gap.traded > 0 ? std::abs(gap.impact) / gap.traded : 0};
}

std::string describe_difference(const AssumedCost& cost) {
  const auto figures = fmt::format("The policy assumed {} for each unit traded, but the account paid {}",
                                   base::basis_points(cost.assumed), base::basis_points(*cost.paid));
  if (*cost.paid < cost.assumed)
    return figures + ". It passed up trades that would have paid; lower policy.cost_bp.";
  if (2 * cost.impact < *cost.paid - cost.assumed)
    return figures + ". It made trades that could not pay; raise policy.cost_bp.";
  return fmt::format(
      "{}, of which {} was impact. The capital is too large for this market; lower account.capital, "
      "or raise policy.cost_bp.",
      figures, base::basis_points(cost.impact));
}

}  // namespace indaba::analysis
