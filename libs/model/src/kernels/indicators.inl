// Each indicator, once for each look-back, for eight stocks at a time. Sums over a window are taken afresh in
// one walk back through the latest bars, which serves every look-back and cannot drift.

constexpr Lookback kMacdSignal{9};

/// Takes the `count`th value into an EMA, which is the plain mean until there are n.
HWY_INLINE void smooth(Block& ema, const Lanes& value, int count, const Lookback& over) {
  const double weight = count <= over.n ? 1.0 / count : over.ema_weight;
  store(ema, count == 1 ? value : ema + weight * (value - ema));
}

/// Totals over the latest bars. Closes are measured from the newest, so that their squares keep their digits.
struct Window {
  int bars;
  Lanes offsets;
  Lanes squares;
  Lanes highest;
  Lanes lowest;
  Lanes gains;
  Lanes moves;
};

/// The gains and moves of a window that takes in the run's first bar mean nothing, and are not used.
HWY_INLINE void widen(Window& window, const StockLanes& stocks, int t, int n) {
  const Lanes newest = stocks.close[t];
  Lanes close = stocks.close[t - window.bars];
  for (int bar = t - std::exchange(window.bars, n); bar > t - n; --bar) {
    const Lanes offset = close - newest;
    window.offsets += offset;
    window.squares += offset * offset;
    window.highest = max(window.highest, stocks.high[bar]);
    window.lowest = min(window.lowest, stocks.low[bar]);
    const Lanes earlier = stocks.close[bar - 1];
    window.gains += max(close - earlier, 0);
    window.moves += abs(close - earlier);
    close = earlier;
  }
}

HWY_INLINE void update_range_lines(Indicators& of, int t, const Window& window, const Lanes& close) {
  const Lanes range = window.highest - window.lowest;
  const Lanes k = choose(range > kTie * close, 100 * (close - window.lowest) / range, 50);
  const Lanes k_smoothed = (k + of.k[t - 1] + of.k[t - 2]) * (1.0 / 3);
  store(of.k_smoothed_twice, (k_smoothed + of.k_smoothed[t - 1] + of.k_smoothed[t - 2]) * (1.0 / 3));
  store(of.k_smoothed[t], k_smoothed);
  store(of.k[t], k);
  store(of.midpoint[t], 0.5 * (window.highest + window.lowest));
}

HWY_INLINE void update_bands(Indicators& of, int t, const Window& window, const Lanes& close,
                             double per_bar) {
  const Lanes mean = window.offsets * per_bar;
  const Lanes deviation = sqrt(max(window.squares * per_bar - mean * mean, 0));
  const Lanes width =
      choose(deviation > 1e-6 * close, 2 * deviation, std::numeric_limits<double>::quiet_NaN());
  const Lanes sma = of.sma[t];
  store(of.lower_band[t], sma - width);
  store(of.upper_band[t], sma + width);
}

HWY_INLINE void update_momentum(Indicators& of, int t, const Lanes& momentum, const Lookback& lookback) {
  store(of.acceleration[t], momentum - of.momentum[t - 1]);
  store(of.momentum[t], momentum);
  smooth(of.momentum_ema, momentum, t - lookback.n, lookback);
}

HWY_INLINE void update_rsi(Indicators& of, int t, const Window& window, const Lanes& close, Block* recent) {
  const int n = window.bars;
  const int count = t - n;  // Of its values so far.
  const Lanes rsi = choose(window.moves > kTie * n * close, 100 * window.gains / window.moves, 50);
  store(of.rsi[t], rsi);
  store(recent[count % n], rsi);
  if (count < n) return;
  Lanes sum = 0;
  for (int i = 0; i < n; ++i) sum += recent[i];
  store(of.marsi[t], sum * (1.0 / n));
}

void update_sar(StockLanes& stocks, int t) {
  constexpr double kSpeedStep = 0.02;
  constexpr double kTopSpeed = 0.2;
  Sar& sar = stocks.sar;
  const Lanes high = stocks.high[t];
  const Lanes low = stocks.low[t];
  if (t == 1) {
    store(sar.level[t], low);
    store(sar.extreme, high);
    store(sar.speed, kSpeedStep);
    sar.rising = 0xFF;
    return;
  }
  // With prices negated where it falls, one description serves both directions.
  const Flags rising = flags_of(sar.rising);
  const Lanes sign = choose(rising, 1, -1);
  const int earlier = std::max(t - 2, 1);
  const Lanes cap = choose(rising, min(stocks.low[t - 1], stocks.low[earlier]),
                           -max(stocks.high[t - 1], stocks.high[earlier]));
  const Lanes best = choose(rising, high, -low);
  const Lanes worst = choose(rising, low, -high);
  const Lanes extreme = sign * sar.extreme;
  const Lanes level = min(sign * (sar.level[t - 1] + sar.speed * (sar.extreme - sar.level[t - 1])), cap);

  const Lanes tolerance = kTie * stocks.close[t];
  const Flags turns = level - worst > tolerance;
  const Flags extends = best - extreme > tolerance;
  store(sar.level[t], sign * choose(turns, max(extreme, best), level));
  store(sar.extreme, sign * choose(turns, worst, choose(extends, best, extreme)));
  store(sar.speed,
        choose(turns, kSpeedStep, choose(extends, min(sar.speed + kSpeedStep, kTopSpeed), sar.speed)));
  sar.rising = bits_of(rising ^ turns);
}

HWY_INLINE void update_macd_signals(const Population& population, const Indicators* indicators, int t,
                                    Block* line) {
  for (const Signal& macd : population.macds) {
    const int count = t - macd.first_bar + kMacdSignal.n;  // At its first bar, the line has its n values.
    if (count < 1) break;
    smooth(*line++, indicators[macd.fast].ema[t] - indicators[macd.slow].ema[t], count, kMacdSignal);
  }
}

HWY_INLINE void update_averages(const Population& population, StockLanes& stocks, int t) {
  const Lanes close = stocks.close[t];
  Lanes offsets = 0;
  int bar = t;
  Indicators* of = stocks.indicators.data();
  for (const Lookback& lookback : population.lookbacks) {
    if (t < lookback.n) break;
    for (; bar > t - lookback.n; --bar) offsets += stocks.close[bar] - close;
    const Lanes sma = close + offsets * lookback.per_bar;
    store(of->sma[t], sma);
    store(of->ema[t],
          t == lookback.n ? sma : of->ema[t - 1] + lookback.ema_weight * (close - of->ema[t - 1]));
    ++of;
  }
}

/// What only the short look-backs have.
HWY_INLINE void update_oscillators(const Population& population, StockLanes& stocks, int t) {
  const Lanes close = stocks.close[t];
  Window window{0, 0, 0, stocks.high[t], stocks.low[t], 0, 0};
  Indicators* next = stocks.indicators.data();
  for (const Lookback& lookback : population.lookbacks) {
    const int n = lookback.n;
    Indicators& of = *next++;
    if (t < n) break;
    if (!lookback.is_short) continue;
    widen(window, stocks, t, n);
    update_range_lines(of, t, window, close);
    update_bands(of, t, window, close, lookback.per_bar);
    if (t == n) break;
    update_momentum(of, t, close - stocks.close[t - n], lookback);
    update_rsi(of, t, window, close, &stocks.recent_rsi[lookback.rsi_slot]);
  }
}

HWY_NOINLINE void update_indicators(const Population& population, StockLanes& stocks, int t) {
  update_averages(population, stocks, t);
  update_oscillators(population, stocks, t);
  update_macd_signals(population, stocks.indicators.data(), t, stocks.macd_signal.data());
  update_sar(stocks, t);
}

/// The sample deviation of a series' `count` values up to bar t.
HWY_INLINE Lanes deviation_of(const Ring& series, int t, int count) {
  if (count < 2) return 0;
  Lanes offsets = 0;
  Lanes squares = 0;
#pragma GCC unroll 2
  for (int bar = t - count + 1; bar < t; ++bar) {
    const Lanes offset = series[bar] - series[t];
    offsets += offset;
    squares += offset * offset;
  }
  return sqrt(max(squares - offsets * offsets * (1.0 / count), 0) * (1.0 / (count - 1)));
}

/// What a stock weighs among those that an expert has bought, or sold.
HWY_INLINE Lanes load_of(const ExpertSettings& settings, const StockLanes& stocks, int t) {
  constexpr double kLeast = 1e-4;
  const int window = settings.volatility_window;
  const Lanes volatility =
      settings.volatility_of == VolatilityOf::prices
          ? max(deviation_of(stocks.close, t, std::min(t, window)), kLeast * stocks.close[t])
          : max(deviation_of(stocks.returns, t, std::min(t - 1, window)), kLeast);
  return settings.loading == Loading::volatility ? volatility : 1 / volatility;
}
