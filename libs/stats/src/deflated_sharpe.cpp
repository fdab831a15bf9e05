#include "stats/deflated_sharpe.hpp"

#include <cmath>
#include <numbers>

#include "stats/descriptive.hpp"
#include "stats/normal.hpp"

namespace indaba::stats {

Testable<DeflatedSharpe> deflated_sharpe(const Selection& selection) {
  const auto& [sharpe, skewness, kurtosis, periods, trials, sharpe_variance] = selection;
  if (trials < 2) return NotTestable{"it takes two trials to choose from"};
  if (periods < 4) return NotTestable{"the series is too short: its kurtosis needs 4 periods"};
  const double spread = 1 - skewness * sharpe + (kurtosis - 1) / 4 * sharpe * sharpe;
  if (!std::isfinite(spread + sharpe_variance) || spread <= 0) {
    return NotTestable{"the Sharpe ratio has no finite standard error"};
  }
  const double one_in_all = 1 / static_cast<double>(trials);
  const double expected_best =
      std::sqrt(sharpe_variance) * std::lerp(normal_quantile(1 - one_in_all),
                                             normal_quantile(1 - one_in_all / std::numbers::e),
                                             std::numbers::egamma);
  return DeflatedSharpe{expected_best, normal_cdf((sharpe - expected_best) *
                                                  std::sqrt(static_cast<double>(periods - 1) / spread))};
}

Testable<DeflatedSharpe> deflated_sharpe(std::span<const double> profits, std::span<const double> sharpes) {
  const Summary winner(profits);
  if (!winner.varies()) return NotTestable{"the best trial's profit is constant"};
  const auto count = static_cast<double>(profits.size());
  Selection selection{.sharpe = winner.mean() / winner.deviation(),
                      .kurtosis = 0,
                      .periods = profits.size(),
                      .trials = sharpes.size(),
                      .sharpe_variance = std::pow(Summary(sharpes).deviation(), 2)};
  for (const double profit : profits) {
    const double standard = (profit - winner.mean()) / std::sqrt(winner.squares() / count);
    selection.skewness += std::pow(standard, 3) / count;
    selection.kurtosis += std::pow(standard, 4) / count;
  }
  return deflated_sharpe(selection);
}

}  // namespace indaba::stats
