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
  const Sar& sar;
  Scale price;
  Scale oscillator;
  Series close;
  double acceleration_offset;
};

template <Rule kRule>
HWY_INLINE Calls calls_of(const Indicators& n1, const Indicators& n2, const Block* macd_signal,
                          const Chart& chart) {
  const auto& [sar, price, oscillator, c, offset] = chart;
  const int t = price.t;
  // clang-format off
  switch (kRule) {
    case Rule::sma_cross:          return average_cross(price(n1.sma), price(n2.sma));
    case Rule::ema_cross:          return average_cross(price(n1.ema), price(n2.ema));
    case Rule::ichimoku:           return ichimoku(c, price(n1.midpoint));
    case Rule::macd:               return crosses(price(n1.ema[t] - n2.ema[t], n1.ema[t - 1] - n2.ema[t - 1]),
                                                  price(*macd_signal));
    case Rule::momentum:           return crosses(price(n1.momentum), price(n1.momentum_ema));
    case Rule::acceleration:       return crosses(price(n1.acceleration), level(-offset));
    case Rule::fast_stochastic:    return crosses(oscillator(n1.k), oscillator(n1.k_smoothed[t]));
    case Rule::slow_stochastic:    return crosses(oscillator(n1.k_smoothed), oscillator(n1.k_smoothed_twice));
    case Rule::rsi:                return passes(oscillator(n1.rsi), level(30), level(70));
    case Rule::marsi:              return passes(oscillator(n1.marsi), level(30), level(70));
    case Rule::bollinger:          return bollinger(c, price(n1.lower_band), price(n1.upper_band));
    case Rule::proc:               return crosses(price(n1.momentum), level(0));
    case Rule::williams:           return williams(oscillator(n1.k[t] - 100, n1.k[t - 1] - 100));
    case Rule::sar:                return passes_moving(c, price(sar.level), price(sar.level));
    case Rule::bollinger_textbook: return passes_moving(c, price(n1.lower_band), price(n1.upper_band));
    case Rule::williams_textbook:  return passes(oscillator(n1.k[t] - 100, n1.k[t - 1] - 100), level(-80), level(-20));
    case Rule::zbcrp:
    case Rule::anti_zbcrp:
    case Rule::anticor:            break;
  }
  // clang-format on
  base::fail_assertion("a portfolio rule makes no signal", __FILE_NAME__, __LINE__);
}

/// Where calls are written, by the signal's place.
struct CallBits {
  LaneBits* buys;
  LaneBits* sells;
  std::size_t at_work;

  HWY_INLINE void write(std::size_t place, const Calls& calls) const {
    buys[place] = bits_of(calls.buy);
    sells[place] = bits_of(calls.sell);
  }
};

/// The rules are spelled out one after another, so that it is the compiler that looks up their rows.
template <RuleKind kKind, std::size_t... kRule>
HWY_INLINE void call_families(std::span<const SignalFamily> families, const StockLanes& stocks,
                              const Chart& chart, const CallBits& out,
                              std::index_sequence<kRule...> /*rules*/) {
  const Indicators* indicators = stocks.indicators.data();
  const Block* macd_signals = stocks.macd_signal.data();
  for (const SignalFamily& family : families) {
    if (family.first_place >= out.at_work) break;
    const Indicators& n1 = indicators[family.fast];
    const Indicators& n2 = indicators[family.slow];
    const auto call = [&](auto rule) INDABA_INLINED {
      if constexpr (kRules[rule].kind == kKind) {
        if (const std::size_t place = family.places[rule]; place < out.at_work)
          out.write(place, calls_of<kRules[rule].rule>(n1, n2, macd_signals + family.macd, chart));
      }
    };
    (call(std::integral_constant<std::size_t, kRule>{}), ...);
  }
}

/// Writes the calls on a block of stocks of the signals at work, and holds for the others.
HWY_NOINLINE void call_signals(const Population& population, const RunState& run, std::size_t block,
                               Workspace& work) {
  const StockLanes& stocks = run.stocks[block];
  const int t = run.bar;
  const Scale price{kTie * stocks.close[t], kTie * stocks.close[t - 1], t};
  const Scale oscillator{Lanes{kTie * kOscillatorScale}, Lanes{kTie * kOscillatorScale}, t};
  const Chart chart{stocks.sar, price, oscillator, price(stocks.close[t], stocks.close[t - 1]),
                    population.settings.acceleration_offset};
  const CallBits out{bits_in(work.buys.data()), bits_in(work.sells.data()), run.signals.signals_at_work};
  store(work.buys[bit_blocks_for(out.at_work) - 1], 0);
  store(work.sells[bit_blocks_for(out.at_work) - 1], 0);

  constexpr std::make_index_sequence<kRules.size()> kEveryRule;
  call_families<RuleKind::signal_of_pair>(population.families_of_two, stocks, chart, out, kEveryRule);
  call_families<RuleKind::signal>(population.families_of_one, stocks, chart, out, kEveryRule);
  for (const std::size_t place : population.own_signals) {
    if (place >= out.at_work) break;
    out.write(place, own_calls(work.formula_rows[*population.signals[place].variant], block));
  }
}
