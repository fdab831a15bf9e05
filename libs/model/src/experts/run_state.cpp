#include "experts/run_state.hpp"

#include <algorithm>

namespace indaba::model {
namespace {

std::size_t volatility_span(const Population& population, VolatilityOf series) {
  return population.settings.volatility_of == series ? population.settings.volatility_window : 0;
}

std::size_t padded_stocks(const Population& population) { return blocks_for(population.stocks()) * kLanes; }

template <class Item>
void zero(std::vector<Item>& items) {
  std::ranges::fill(items, Item{});
}

}  // namespace

StockLanes::StockLanes(const Population& population)
    : high(population.longest_short() + 2),
      low(population.longest_short() + 2),
      close(std::max<std::size_t>(population.lookbacks.back().n + 1,
                                  volatility_span(population, VolatilityOf::prices))),
      returns(std::max(population.returns_span(), volatility_span(population, VolatilityOf::returns))),
      indicators(population.lookbacks.size()),
      recent_rsi(population.rsi_slots),
      macd_signal(population.macds.size()) {}

void StockLanes::rescale(std::size_t lane, double factor) {
  const auto scale = [=](auto&... blocks) { ((blocks.lane[lane] *= factor), ...); };
  const auto scale_lines = [=](auto&... lines) { (scale(lines[0], lines[1]), ...); };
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
    : y(population.summed_stocks()),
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
  signals.stride = bit_blocks_for(population.signals.size());
  signals.bought.resize(signals.stride * stocks.size());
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

}  // namespace indaba::model
