#pragma once

#include "model/settings.hpp"
#include "reference/plain_options.hpp"

namespace indaba::reference {

/// The product's settings, as the reference takes them.
inline Options options_of(const model::Settings& settings) {
  const model::ExpertSettings& experts = settings.experts;
  const model::UniverseSettings& universe = settings.universe;
  const model::PolicySettings& policy = settings.policy;
  Options options{.short_lookbacks = experts.short_lookbacks,
                  .long_lookbacks = experts.long_lookbacks,
                  .inverse_volatility = experts.loading == model::Loading::inverse_volatility,
                  .volatility_of_returns = experts.volatility_of == model::VolatilityOf::returns,
                  .volatility_window = experts.volatility_window,
                  .shrinkage = experts.shrinkage,
                  .acceleration_offset = experts.acceleration_offset,
                  .symbols = universe.symbols,
                  .size = universe.size,
                  .liquidity_days = universe.liquidity_days,
                  .stale_days = universe.stale_days,
                  .rerank_days = universe.rerank_days,
                  .rank_by_value = universe.rank_by == model::RankBy::value,
                  .history_days = universe.history_days,
                  .cost_aware = policy.kind == model::PolicyKind::cost_aware,
                  .cost_bp = policy.cost_bp.value_or(0),
                  .horizon = policy.horizon,
                  .prior = policy.prior,
                  .memory_days = policy.memory_days,
                  .risk_aversion = policy.risk_aversion};
  for (const model::Rule rule : experts.rules) options.rules.emplace_back(model::info(rule).name);
  for (const auto& rule : settings.own_rules)
    options.own_rules[rule.name] = {rule.buy, rule.sell, rule.score, rule.n, rule.n2};
  for (const auto& [name, symbols] : settings.clusters) options.clusters[name] = symbols;
  if (universe.memberships) {
    options.listings.emplace();
    for (const auto& [symbol, from, to] : *universe.memberships)
      options.listings->push_back(
          {symbol, from.value_or(market::Date::min()), to.value_or(market::Date::max())});
  }
  return options;
}

}  // namespace indaba::reference
