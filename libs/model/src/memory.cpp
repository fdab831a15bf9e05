#include "model/memory.hpp"

#include <algorithm>
#include <numeric>

#include "experts/run_state.hpp"

namespace indaba::model {

double memory_needed(const Settings& settings, std::size_t stocks, bool intraday) {
  const auto& universe = settings.universe;
  const auto& experts = settings.experts;
  const auto real = [](auto count) { return static_cast<double>(count); };
  const int ranking_days = universe.ranking_days(stocks, intraday);
  const std::size_t candidates = universe.symbols.empty() ? stocks : universe.symbols.size();
  const double members =
      real(ranking_days > 0 ? std::min<std::size_t>(candidates, universe.size) : candidates);

  const auto& shorts = experts.short_lookbacks;
  double pairs = 0;
  for (const int n1 : shorts)
    pairs += real(std::ranges::count_if(experts.long_lookbacks, [n1](int n2) { return n1 < n2; }));
  double kinds = 0;
  double matrices = 0;  // Of members by members, for each window.
  for (const Rule rule : experts.rules) {
    kinds += info(rule).kind == RuleKind::signal_of_pair ? pairs : real(shorts.size());
    if (info(rule).kind == RuleKind::portfolio)
      matrices = std::max(matrices, rule == Rule::anticor ? 1.5 : 0.5);
  }
  const double expert_count = kinds * real(settings.clusters.size() + 1);

  const double longest = shorts.empty() ? 0 : std::ranges::max(shorts);
  const double lines =
      real(shorts.size() + experts.long_lookbacks.size()) * sizeof(Indicators) / sizeof(Block);
  const double past_values =
      std::accumulate(shorts.begin(), shorts.end(), 0.0) + 12 * longest + 2 * experts.volatility_window;
  const double for_a_member = sizeof(double) * (lines + past_values + pairs) + kinds / 4;
  // Besides the windows' own, the scratch has a triangle for Anticor, and one for each cluster.
  const double windows = real(blocks_for(shorts.size())) * matrices + (matrices > 0 ? 1.2 : 0);
  const double for_windows =
      is_wide_with(experts, static_cast<std::size_t>(members))
          ? members * sizeof(double) * (8 * longest + 3 * universe.history_days + 4 * real(shorts.size()))
          : windows * members * members * sizeof(Block);
  const double for_a_run = members * for_a_member + for_windows + 2 * sizeof(double) * expert_count;
  const double history = real(stocks) * (real(universe.history_days) * sizeof(market::StockBar) +
                                         real(ranking_days) * sizeof(double));
  return (intraday ? 2 : 1) * for_a_run + history + expert_count * (2 * sizeof(Expert) + 4 * sizeof(double));
}

}  // namespace indaba::model
