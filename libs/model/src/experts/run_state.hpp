#pragma once

// The state of one run of bars. It is plain data; the kernels are what changes it.

#include "experts/population.hpp"

namespace indaba::model {

/// An indicator at the latest two bars, by bar number. Until bar t is stored, its place has bar t - 2.
struct Line {
  static constexpr std::size_t kArchivedBytes = 128;

  Block& operator[](int bar) { return at[bar & 1]; }
  const Block& operator[](int bar) const { return at[bar & 1]; }

  Block at[2];
};

/// Every indicator of one look-back, for eight stocks.
struct Indicators {
  static constexpr std::size_t kArchivedBytes = 1536;

  // In price units.
  Line sma;
  Line ema;
  Line midpoint;
  Line momentum;
  Block momentum_ema;
  Line acceleration;
  Line lower_band;  ///< NaN while the bands are undefined.
  Line upper_band;
  // From 0 to 100.
  Line k;
  Line k_smoothed;
  Block k_smoothed_twice;
  Line rsi;
  Line marsi;
};

struct Sar {
  Line level;
  Block extreme;
  Block speed;
  LaneBits rising = 0;

  void archive(base::Archive& state) { state(level, extreme, speed, rising); }
};

/// What the signal rules know of eight stocks.
struct StockLanes {
  explicit StockLanes(const Population& population);

  /// Restates one stock's past prices, as after a split.
  void rescale(std::size_t lane, double factor);
  void archive(base::Archive& state) {
    state(high, low, close, returns, indicators, recent_rsi, macd_signal, sar);
  }

  Ring high;
  Ring low;
  Ring close;
  Ring returns;
  std::vector<Indicators> indicators;  ///< By look-back.
  std::vector<Block> recent_rsi;
  std::vector<Block> macd_signal;
  Sar sar;
};

/// A number for the long side and one for the short side, for eight signals.
struct Sides {
  static constexpr std::size_t kArchivedBytes = 128;

  Block bought;
  Block sold;
};

/// The signal experts' controls, never spelled out: an expert holds `load * share` of a stock it has bought.
struct SignalControls {
  /// A bit for each of eight signals: by block of stocks, then by block of signals, then by stock.
  std::vector<BitBlock> bought;
  std::vector<BitBlock> sold;
  std::size_t stride = 0;    ///< In those, from one block of stocks to the next.
  std::vector<double> load;  ///< By stock.
  std::vector<Sides> share;  ///< By block of signals, then by cluster.
  std::size_t signals_at_work = 0;

  void archive(base::Archive& state) { state(bought, sold, load, share, signals_at_work); }
};

/// The portfolio rules for eight windows: sums over the last n returns (y) and the n before (x), and
/// controls. A wide population keeps no sums.
struct WindowLanes {
  explicit WindowLanes(const Population& population);

  void archive(base::Archive& state) { state(y, yy, x, xx, xy, zbcrp, anticor); }

  std::vector<Block> y;   ///< By stock.
  std::vector<Block> yy;  ///< A triangle.
  std::vector<Block> x;
  std::vector<Block> xx;     ///< By stock.
  std::vector<Block> xy;     ///< By stock in x, then by stock in y.
  std::vector<Block> zbcrp;  ///< By cluster, then by member.
  std::vector<Block> anticor;
};

struct RunState {
  explicit RunState(const Population& population);

  void restart();
  void archive(base::Archive& state);

  int bar = 0;                 ///< How many it has seen.
  int sums_tainted_until = 0;  ///< The last bar whose windows' sums an outsize return has passed through.
  int last_decided_bar = 0;  ///< In a wide population, which leaves a replay's bars until the next decision.
  std::vector<StockLanes> stocks;
  SignalControls signals;
  std::vector<WindowLanes> windows;
  std::vector<Block> score_controls;  ///< By block of scores, then by cluster, then by member.
};

/// The new bar of eight stocks. Spare lanes hold a constant price.
struct BarLanes {
  Block high;
  Block low;
  Block close;
  Block returns;
};

}  // namespace indaba::model
