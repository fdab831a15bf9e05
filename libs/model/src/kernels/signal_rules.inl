// The rule table of docs/model.md, row by row. `x.was` is the table's x', and `x.is` its x.

/// The shape that most rules share: x passes up through one level, or down through another.
template <When kWhen>
HWY_INLINE Calls passes(const Series& x, const Level<kWhen>& up, const Level<kWhen>& down) {
  return {.buy = x.was <= up && x.is > up, .sell = x.was >= down && x.is < down};
}

template <When kWhen>
HWY_INLINE Calls crosses(const Series& x, const Level<kWhen>& line) {
  return passes(x, line, line);
}

HWY_INLINE Calls average_cross(const Series& a, const Series& b) {
  return {.buy = a.was < b.was && a.is >= b.is, .sell = a.was > b.was && a.is <= b.is};
}

HWY_INLINE Calls ichimoku(const Series& c, const Series& k) {
  return {.buy = c.was < k.was && c.is >= k.is, .sell = c.was >= k.was && c.is < k.is};
}

HWY_INLINE Calls bollinger(const Series& c, const Series& lo, const Series& up) {
  const Flags buy = c.was >= lo.is && c.is >= up.is;
  return {.buy = buy, .sell = c.was <= lo.is && c.is > up.is && !buy};
}

HWY_INLINE Calls williams(const Series& w) {
  return {.buy = w.was >= level(-20) && w.is < level(-80), .sell = w.was <= level(-20) && w.is > level(-80)};
}

/// Up through one moving line, or down through another.
HWY_INLINE Calls passes_moving(const Series& c, const Series& up, const Series& down) {
  return {.buy = c.was <= up.was && c.is > up.is, .sell = c.was >= down.was && c.is < down.is};
}

/// What the rules read of eight stocks at one bar.
struct Chart {
  const StockLanes& stocks;
  Scale price;
  Scale oscillator;
  Series close;
  double acceleration_offset;
};

HWY_INLINE Calls calls_of(const Signal& signal, const Chart& chart) {
  const auto& [stocks, price, oscillator, c, offset] = chart;
  const Indicators& n1 = stocks.indicators[signal.fast];
  const Indicators& n2 = stocks.indicators[signal.slow];
  // clang-format off
  switch (signal.rule) {
    case Rule::sma_cross:          return average_cross(price(n1.sma), price(n2.sma));
    case Rule::ema_cross:          return average_cross(price(n1.ema), price(n2.ema));
    case Rule::ichimoku:           return ichimoku(c, price(n1.midpoint));
    case Rule::macd:               return crosses(price(n1.ema.is - n2.ema.is, n1.ema.was - n2.ema.was),
                                                  price(stocks.macd_signal[signal.macd]));
    case Rule::momentum:           return crosses(price(n1.momentum), price(n1.momentum_ema));
    case Rule::acceleration:       return crosses(price(n1.acceleration), level(-offset));
    case Rule::fast_stochastic:    return crosses(oscillator(n1.k), oscillator(n1.k_smoothed.is));
    case Rule::slow_stochastic:    return crosses(oscillator(n1.k_smoothed), oscillator(n1.k_smoothed_twice));
    case Rule::rsi:                return passes(oscillator(n1.rsi), level(30), level(70));
    case Rule::marsi:              return passes(oscillator(n1.marsi), level(30), level(70));
    case Rule::bollinger:          return bollinger(c, price(n1.lower_band), price(n1.upper_band));
    case Rule::proc:               return crosses(price(n1.momentum), level(0));
    case Rule::williams:           return williams(oscillator(n1.k.is - 100, n1.k.was - 100));
    case Rule::sar:                return passes_moving(c, price(stocks.sar.level), price(stocks.sar.level));
    case Rule::bollinger_textbook: return passes_moving(c, price(n1.lower_band), price(n1.upper_band));
    case Rule::williams_textbook:  return passes(oscillator(n1.k.is - 100, n1.k.was - 100), level(-80), level(-20));
    case Rule::zbcrp:
    case Rule::anti_zbcrp:
    case Rule::anticor:            break;
  }
  // clang-format on
  base::fail_assertion("a portfolio rule makes no signal", __FILE_NAME__, __LINE__);
}

/// Writes the calls on a block of stocks of the signals at work, and holds for the rest of their last block.
void call_signals(const Population& population, const RunState& run, std::size_t block, Workspace& work) {
  const StockLanes& stocks = run.stocks[block];
  const int t = run.bar;
  const std::size_t at_work = run.signals.signals_at_work;
  const Scale price{kTie * stocks.close[t], kTie * stocks.close[t - 1]};
  const Scale oscillator{kTie * kOscillatorScale, kTie * kOscillatorScale};
  const Chart chart{stocks, price, oscillator, price(stocks.close[t], stocks.close[t - 1]),
                    population.settings.acceleration_offset};
  const Signal* signals = population.signals.data();
  LaneBits* __restrict buys = work.buys.data();
  LaneBits* __restrict sells = work.sells.data();
  for (std::size_t i = 0; i < at_work; ++i) {
    const Calls calls = signals[i].variant ? own_calls(work.formula_rows[*signals[i].variant], block)
                                           : calls_of(signals[i], chart);
    buys[i] = bits_of(calls.buy);
    sells[i] = bits_of(calls.sell);
  }
  for (std::size_t i = at_work; i % kLanes != 0; ++i) buys[i] = sells[i] = 0;
}
