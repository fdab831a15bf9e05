// Each indicator, once for each look-back, for eight stocks at a time. Sums over a window are taken afresh in
// one walk back through the latest bars, which serves every look-back and cannot drift.

constexpr int kMacdSignalBars = 9;

HWY_INLINE void push(Line& line, const Lanes& value) {
  store(line.was, line.is);
  store(line.is, value);
}

/// Takes the `count`th value into an EMA, which is the plain mean until there are n.
HWY_INLINE void smooth(Block& ema, const Lanes& value, int count, int n) {
  const double weight = count <= n ? 1.0 / count : 2.0 / (n + 1);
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

HWY_INLINE void widen(Window& window, const StockLanes& stocks, int t, const Lookback& to,
                      int longest_short) {
  for (; window.bars < to.n; ++window.bars) {
    const int bar = t - window.bars;
    const Lanes offset = stocks.close[bar] - stocks.close[t];
    window.offsets += offset;
    if (window.bars >= longest_short) continue;
    window.squares += offset * offset;
    window.highest = max(window.highest, stocks.high[bar]);
    window.lowest = min(window.lowest, stocks.low[bar]);
    if (bar == 1) continue;
    const Lanes change = stocks.close[bar] - stocks.close[bar - 1];
    window.gains += max(change, 0);
    window.moves += abs(change);
  }
}

HWY_INLINE void update_range_lines(Indicators& of, const Window& window, const Lanes& close) {
  const Lanes range = window.highest - window.lowest;
  const Lanes k = choose(range > kTie * close, 100 * (close - window.lowest) / range, 50);
  const Lanes k_smoothed = (k + of.k.is + of.k.was) * (1.0 / 3);
  store(of.k_smoothed_twice, (k_smoothed + of.k_smoothed.is + of.k_smoothed.was) * (1.0 / 3));
  push(of.k_smoothed, k_smoothed);
  push(of.k, k);
  push(of.midpoint, 0.5 * (window.highest + window.lowest));
}

HWY_INLINE void update_bands(Indicators& of, const Window& window, const Lanes& close) {
  const Lanes mean = window.offsets * (1.0 / window.bars);
  const Lanes deviation = sqrt(max(window.squares * (1.0 / window.bars) - mean * mean, 0));
  const Lanes width =
      choose(deviation > 1e-6 * close, 2 * deviation, std::numeric_limits<double>::quiet_NaN());
  push(of.lower_band, of.sma.is - width);
  push(of.upper_band, of.sma.is + width);
}

/// `count` is 1 at the first bar with n changes behind it, as it is below.
HWY_INLINE void update_momentum(Indicators& of, const Lanes& momentum, int count, int n) {
  push(of.acceleration, momentum - of.momentum.is);
  push(of.momentum, momentum);
  smooth(of.momentum_ema, momentum, count, n);
}

HWY_INLINE void update_rsi(Indicators& of, const Window& window, const Lanes& close, Block* recent,
                           int count) {
  const int n = window.bars;
  const Lanes rsi = choose(window.moves > kTie * n * close, 100 * window.gains / window.moves, 50);
  push(of.rsi, rsi);
  store(recent[count % n], rsi);
  if (count < n) return;
  Lanes sum = 0;
  for (int i = 0; i < n; ++i) sum += recent[i];
  push(of.marsi, sum * (1.0 / n));
}

void update_sar(StockLanes& stocks, int t) {
  constexpr double kSpeedStep = 0.02;
  constexpr double kTopSpeed = 0.2;
  Sar& sar = stocks.sar;
  const Lanes high = stocks.high[t];
  const Lanes low = stocks.low[t];
  if (t == 1) {
    push(sar.level, low);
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
  const Lanes level = min(sign * (sar.level.is + sar.speed * (sar.extreme - sar.level.is)), cap);

  const Lanes tolerance = kTie * stocks.close[t];
  const Flags turns = level - worst > tolerance;
  const Flags extends = best - extreme > tolerance;
  push(sar.level, sign * choose(turns, max(extreme, best), level));
  store(sar.extreme, sign * choose(turns, worst, choose(extends, best, extreme)));
  store(sar.speed,
        choose(turns, kSpeedStep, choose(extends, min(sar.speed + kSpeedStep, kTopSpeed), sar.speed)));
  sar.rising = bits_of(rising ^ turns);
}

void update_indicators(const Population& population, StockLanes& stocks, int t) {
  const Lanes close = stocks.close[t];
  const int longest_short = population.settings.short_lookbacks.back();
  Window window{0, 0, 0, stocks.high[t], stocks.low[t], 0, 0};
  Indicators* of = stocks.indicators.data();
  for (const Lookback& lookback : population.lookbacks) {
    const int n = lookback.n;
    if (t < n) break;
    widen(window, stocks, t, lookback, longest_short);
    const Lanes sma = close + window.offsets * (1.0 / n);
    push(of->sma, sma);
    push(of->ema, t == n ? sma : of->ema.is + 2.0 / (n + 1) * (close - of->ema.is));
    if (lookback.is_short) {
      update_range_lines(*of, window, close);
      update_bands(*of, window, close);
    }
    if (lookback.is_short && t > n) {
      update_momentum(*of, close - stocks.close[t - n], t - n, n);
      update_rsi(*of, window, close, &stocks.recent_rsi[lookback.rsi_slot], t - n);
    }
    ++of;
  }
  for (const Signal& macd : population.macds) {
    const int count = t - population.lookbacks[macd.slow].n + 1;
    if (count < 1) break;
    const Lanes difference = stocks.indicators[macd.fast].ema.is - stocks.indicators[macd.slow].ema.is;
    smooth(stocks.macd_signal[macd.macd], difference, count, kMacdSignalBars);
  }
  update_sar(stocks, t);
}

/// The sample deviation of a series' `count` values up to bar t.
HWY_INLINE Lanes deviation_of(const Ring& series, int t, int count) {
  if (count < 2) return 0;
  Lanes offsets = 0;
  Lanes squares = 0;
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
