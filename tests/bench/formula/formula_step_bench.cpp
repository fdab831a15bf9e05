// The cost of one step of the whole model, when its experts are 1,000 of the user's own.

#include <fmt/core.h>

#include "bench/timing.hpp"
#include "model/model.hpp"
#include "support/market.hpp"

namespace indaba::bench {
namespace {

/// Ten rules with 25 look-backs each, in four clusters.
model::Settings thousand_experts(const std::vector<std::string>& symbols) {
  model::Settings settings{.universe = {.symbols = symbols}, .experts = {.rules = {}, .short_lookbacks = {}}};
  for (int n = 2; n <= 50; n += 2) settings.experts.short_lookbacks.push_back(n);
  settings.clusters = {{"a"}, {"b"}, {"c"}};
  for (std::size_t i = 0; i < symbols.size(); ++i) settings.clusters[i % 3].symbols.push_back(symbols[i]);
  settings.own_rules = {
      {.name = "bands",
       .buy = "close < sma(close, n) - 2 * stddev(close, n)",
       .sell = "close > sma(close, n)"},
      {.name = "breakout",
       .buy = "close > delay(ts_max(high, n), 1)",
       .sell = "close < delay(ts_min(low, n), 1)"},
      {.name = "calm", .score = "-stddev(returns, n)"},
      {.name = "cross",
       .buy = "crosses_above(close, ema(close, n))",
       .sell = "crosses_below(close, ema(close, n))"},
      {.name = "drift", .score = "decay_linear(returns, n)"},
      {.name = "flow", .score = "-correlation(open, volume, n)"},
      {.name = "heavy", .buy = "ts_rank(volume, n) > 0.9 and returns > 0", .sell = "returns < -0.01"},
      {.name = "high", .score = "close / ts_max(high, n)"},
      {.name = "reversal", .score = "-rank(delta(close, n) / close)"},
      {.name = "shock", .score = "zscore(volume / sma(volume, n))"}};
  return settings;
}

void time_steps(std::size_t stocks, model::PolicyKind policy) {
  const auto events = test::synthetic_events({.days = 600, .stocks = stocks, .intraday = false});
  auto settings = thousand_experts(std::get<market::StreamStart>(events.front()).symbols);
  settings.policy = {.kind = policy, .cost_bp = 8};
  model::Model model(settings);
  std::vector<double> times;
  for (const auto& event : events) {
    const double time = microseconds_of([&] { model.apply(event); });
    if (!model.steps().empty()) times.push_back(time);
  }
  times.erase(times.begin(), times.begin() + 100);  // Until every window is full.
  fmt::print("{} experts, {:>3} stocks, {:>10} policy: median {:.1f} us, 99th percentile {:.1f} us\n",
             model.experts().size(), stocks, policy == model::PolicyKind::paper ? "paper" : "cost-aware",
             median(times), quantile(times, 0.99));
}

}  // namespace
}  // namespace indaba::bench

int main() {
  using indaba::model::PolicyKind;
  for (const std::size_t stocks : {15, 500}) {
    for (const auto policy : {PolicyKind::paper, PolicyKind::cost_aware})
      indaba::bench::time_steps(stocks, policy);
  }
}
