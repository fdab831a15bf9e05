// The sums of returns and of their products that the portfolio rules need. Here the lanes are windows, and
// one set of sums serves every cluster. A step slides them; now and then they are taken afresh, so that
// rounding cannot build up or outlive an outsize return.

constexpr int kBarsBetweenFreshSums = 256;
constexpr double kOutsizeReturn = 0.5;

/// Gives each stock its return at a different bar in each lane; 0 for a bar before the first return.
HWY_NOINLINE void gather_returns(const RunState& run, std::size_t stocks, const Lanes& bars, Block* returns) {
  Block bar;
  store(bar, bars);
  static constexpr Block kNoReturns;
  for (std::size_t first = 0; first < stocks; first += kLanes) {
    const Ring& history = run.stocks[first / kLanes].returns;
    const Block* rows[kLanes];
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const int from = static_cast<int>(bar.lane[lane]);
      rows[lane] = from < 2 ? &kNoReturns : &history[from];
    }
    transpose(rows, returns + first);
  }
}

/// The returns that move in one slide, by stock.
struct Slide {
  const Block* y_in;
  const Block* y_out;
  const Block* x_in;
  const Block* x_out;
};

constexpr std::size_t kSlidRows = group_size(3, 2, 1);

/// Slides kRows rows of a table of products, whose left-hand factors are `in` and `out`, in their first
/// `columns` columns.
template <std::size_t kRows>
HWY_INLINE void slide_rows(Block* const (&rows)[kRows], std::size_t columns, const Lanes (&in)[kRows],
                           const Lanes (&out)[kRows], const Slide& slide) {
  for (std::size_t j = 0; j < columns; ++j) {
    const Lanes y_in = slide.y_in[j];
    const Lanes y_out = slide.y_out[j];
    INDABA_UNROLL
    for (std::size_t r = 0; r < kRows; ++r) store(rows[r][j], rows[r][j] + (in[r] * y_in - out[r] * y_out));
  }
}

void slide_recent_sums(WindowLanes& sums, std::size_t stocks, const Slide slide) {
  Block* y = sums.y.data();
  Block* yy = sums.yy.data();
  in_groups<kSlidRows>(stocks, [&](std::size_t first, auto size) INDABA_INLINED {
    Block* rows[size];
    Lanes in[size];
    Lanes out[size];
    INDABA_UNROLL
    for (std::size_t r = 0; r < size.value; ++r) {
      const std::size_t i = first + r;
      rows[r] = yy + triangle_index(i);
      in[r] = slide.y_in[i];
      out[r] = slide.y_out[i];
      store(y[i], y[i] + (in[r] - out[r]));
      INDABA_UNROLL
      for (std::size_t c = 0; c <= r; ++c) {
        store(rows[r][first + c], rows[r][first + c] + (in[r] * in[c] - out[r] * out[c]));
      }
    }
    slide_rows(rows, first, in, out, slide);
  });
}

void slide_lagged_sums(WindowLanes& sums, std::size_t stocks, const Slide slide) {
  Block* x = sums.x.data();
  Block* xx = sums.xx.data();
  Block* xy = sums.xy.data();
  in_groups<kSlidRows>(stocks, [&](std::size_t first, auto size) INDABA_INLINED {
    Block* rows[size];
    Lanes in[size];
    Lanes out[size];
    INDABA_UNROLL
    for (std::size_t r = 0; r < size.value; ++r) {
      const std::size_t i = first + r;
      rows[r] = xy + i * stocks;
      in[r] = slide.x_in[i];
      out[r] = slide.x_out[i];
      store(x[i], x[i] + (in[r] - out[r]));
      store(xx[i], xx[i] + (in[r] * in[r] - out[r] * out[r]));
    }
    slide_rows(rows, stocks, in, out, slide);
  });
}

HWY_INLINE void clear(std::vector<Block>& blocks) {
  for (Block& block : blocks) store(block, 0);
}

/// The sums over y alone, and those that involve x.
struct SumsDue {
  bool recent = false;
  bool lagged = false;
};

void take_sums_afresh(const RunState& run, std::size_t stocks, const Windows& windows, SumsDue due,
                      WindowLanes& sums, Workspace& work) {
  auto& [y_in, x_in, none, unused] = work.by_stock;
  clear(none);
  if (due.recent) {
    for (auto* sum : {&sums.y, &sums.yy}) clear(*sum);
  }
  if (due.lagged) {
    for (auto* sum : {&sums.x, &sums.xx, &sums.xy}) clear(*sum);
  }
  const Slide slide{y_in.data(), none.data(), x_in.data(), none.data()};
  for (int age = std::min(windows.longest, run.bar - 1) - 1; age >= 0; --age) {
    const Lanes bar = only_where(windows.n > age, run.bar - age);
    // Early in a run, x would often be all zeros.
    const bool has_lagged = due.lagged && bits_of(bar - windows.n >= 2) != 0;
    if (due.recent || has_lagged) gather_returns(run, stocks, bar, y_in.data());
    if (due.recent) slide_recent_sums(sums, stocks, slide);
    if (!has_lagged) continue;
    gather_returns(run, stocks, bar - windows.n, x_in.data());
    slide_lagged_sums(sums, stocks, slide);
  }
}

/// Sums are kept only from the first bar at which one of the eight windows needs them.
HWY_NOINLINE void update_sums(const Population& population, const RunState& run, const Windows& windows,
                              WindowLanes& sums, Workspace& work) {
  const int t = run.bar;
  const std::size_t stocks = population.stocks();
  const bool refresh = t % kBarsBetweenFreshSums == 0 || t <= run.sums_tainted_until;
  const bool lagged = population.anticor_wealth && t > 2 * windows.shortest;
  const SumsDue afresh{refresh || t == windows.shortest + 1,
                       lagged && (refresh || t == 2 * windows.shortest + 1)};
  if (afresh.recent || afresh.lagged) take_sums_afresh(run, stocks, windows, afresh, sums, work);
  if (afresh.recent) return;

  auto& [newest, middle, oldest, unused] = work.by_stock;
  for (std::size_t block = 0; block < blocks_for(stocks); ++block) {
    const Block& returns = run.stocks[block].returns[t];
    Block* each = &newest[block * kLanes];
    for (const double value : returns.lane) store(*each++, value);
  }
  gather_returns(run, stocks, t - windows.n, middle.data());
  const Slide slide{newest.data(), middle.data(), middle.data(), oldest.data()};
  slide_recent_sums(sums, stocks, slide);
  if (!lagged || afresh.lagged) return;
  gather_returns(run, stocks, t - 2 * windows.n, oldest.data());
  slide_lagged_sums(sums, stocks, slide);
}

/// 1 / (n - 1), or 0 for a window of one return, whose variance counts as 0.
HWY_INLINE Lanes sample_divisor(const Windows& windows) {
  return only_where(windows.n > 1, 1 / (windows.n - 1));
}

/// Scales each lane's weights to a leverage of 1, or to zeros where it is not `wanted` or no more than
/// `least`.
HWY_INLINE void make_unit(Block* weights, std::size_t count, const Flags& wanted, double least) {
  Lanes leverage = 0;
  for (std::size_t i = 0; i < count; ++i) leverage += abs(weights[i]);
  const Flags holds = wanted && leverage > least;
  const Lanes scale = 1 / leverage;
  for (std::size_t i = 0; i < count; ++i) store(weights[i], only_where(holds, weights[i] * scale));
}
