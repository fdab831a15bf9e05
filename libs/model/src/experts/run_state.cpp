#include "experts/run_state.hpp"

#include <algorithm>

namespace indaba::model {
namespace {

std::size_t longest_short(const Population& population) { return population.settings.short_lookbacks.back(); }

std::size_t volatility_span(const Population& population, VolatilityOf series) {
  return population.settings.volatility_of == series ? population.settings.volatility_window : 0;
}

std::size_t padded_stocks(const Population& population) { return blocks_for(population.stocks()) * kLanes; }

std::size_t summed_stocks(const Population& population) {
  return population.is_wide ? 0 : population.stocks();
}

/// How many of the latest returns the portfolio rules may need.
std::size_t returns_span(const Population& population) {
  return 2 * longest_short(population) + (population.is_wide ? population.longest_replay : 1);
}

template <class Item>
void zero(std::vector<Item>& items) {
  std::ranges::fill(items, Item{});
}

}  // namespace

StockLanes::StockLanes(const Population& population)
    : high(longest_short(population) + 2),
      low(longest_short(population) + 2),
      close(std::max<std::size_t>(population.lookbacks.back().n + 1,
                                  volatility_span(population, VolatilityOf::prices))),
      returns(std::max(returns_span(population), volatility_span(population, VolatilityOf::returns))),
      indicators(population.lookbacks.size()),
      recent_rsi(population.rsi_slots),
      macd_signal(population.macds.size()) {}

void StockLanes::rescale(std::size_t lane, double factor) {
  const auto scale = [=](auto&... blocks) { ((blocks.lane[lane] *= factor), ...); };
  const auto scale_lines = [=](auto&... lines) { (scale(lines.is, lines.was), ...); };
  for (Ring* prices : {&high, &low, &close}) std::ranges::for_each(*prices, scale);
  std::ranges::for_each(macd_signal, scale);
  for (auto& of : indicators) {
    scale_lines(of.sma, of.ema, of.midpoint, of.momentum, of.acceleration, of.lower_band, of.upper_band);
    scale(of.momentum_ema);
  }
  scale_lines(sar.level);
  scale(sar.extreme);
}

WindowLanes::WindowLanes(const Population& population)
    : y(summed_stocks(population)),
      yy(triangle_index(y.size())),
      x(y.size()),
      xx(y.size()),
      xy(population.anticor_wealth ? y.size() * y.size() : 0),
      zbcrp(population.memberships),
      anticor(population.memberships) {}

RunState::RunState(const Population& population)
    : stocks(blocks_for(population.stocks()), StockLanes{population}),
      score_controls(blocks_for(population.scores.size()) * population.memberships) {
  const std::size_t signal_blocks = blocks_for(population.signals.size());
  signals.bought.resize(signal_blocks * padded_stocks(population));
  signals.sold.resize(signals.bought.size());
  signals.load.resize(padded_stocks(population));
  signals.share.resize(signal_blocks * population.clusters.size());
  for (std::size_t i = 0; i < population.windows.size(); ++i) windows.emplace_back(population);
}

// Only what is read before it is written needs clearing.
void RunState::restart() {
  bar = 0;
  sums_tainted_until = 0;
  last_decided_bar = 0;
  signals.signals_at_work = 0;
  zero(signals.bought);
  zero(signals.sold);
  zero(score_controls);
  for (auto& lanes : windows) {
    zero(lanes.zbcrp);
    zero(lanes.anticor);
  }
}

void RunState::archive(base::Archive& state) {
  state(bar);
  if (bar == 0) return;
  state(sums_tainted_until, last_decided_bar, signals, score_controls);
  for (auto& lanes : stocks) state(lanes);
  for (auto& lanes : windows) state(lanes);
}

WideWorkspace::WideWorkspace(const Population& population) {
  if (!population.is_wide) return;
  const std::size_t blocks = blocks_for(population.stocks());
  const std::size_t n = longest_short(population);
  returns.resize(returns_span(population) * blocks);
  scaled.resize((2 * n + 2) * blocks);
  sorted.resize(2 * n * blocks);
  by_stock.resize(5 * blocks);
  system.resize(n * blocks_for(n + 2));
  order.resize(population.stocks());
}

Workspace::Workspace(const Population& population)
    : buys(blocks_for(population.signals.size()) * kLanes),
      sells(buys.size()),
      values(population.stocks()),
      by_cell(population.cells.size()),
      by_cluster(population.clusters.size()),
      triangle(population.windows.empty() ? 0 : triangle_index(summed_stocks(population) + 2)),
      wide(population),
      formula_rows(population.own_rules->variants.size()) {
  for (auto& blocks : by_stock) blocks.resize(population.stocks() + 2);
}

}  // namespace indaba::model
