// The sums of returns and of their products that the portfolio rules need. Here the lanes are windows, and
// one set of sums serves every cluster. A step slides them; now and then they are taken afresh, so that
// rounding cannot build up or outlive an outsize return.

constexpr int kBarsBetweenFreshSums = 256;
constexpr double kOutsizeReturn = 0.5;

/// Gives each stock its return at a different bar in each lane; 0 for a bar before the first return.
HWY_INLINE void gather_returns(const RunState& run, std::size_t stocks, const Lanes& bars, Block* returns) {
  Block bar;
  store(bar, bars);
  static constexpr Block kNoReturns;
  for (std::size_t first = 0; first < stocks; first += kLanes) {
    const Ring& history = run.stocks[first / kLanes].returns;
    const std::size_t count = std::min(kLanes, stocks - first);
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const int from = static_cast<int>(bar.lane[lane]);
      const Block& row = from < 2 ? kNoReturns : history[from];
      for (std::size_t i = 0; i < count; ++i) returns[first + i].lane[lane] = row.lane[i];
    }
  }
}

/// The returns that move in one slide, by stock.
struct Slide {
  const Block* y_in;
  const Block* y_out;
  const Block* x_in;
  const Block* x_out;
};

void slide_recent_sums(WindowLanes& sums, std::size_t stocks, const Slide& slide) {
  const auto [y_in, y_out, x_in, x_out] = slide;
  Block* yy = sums.yy.data();
  for (std::size_t i = 0; i < stocks; ++i) {
    const Lanes in = y_in[i];
    const Lanes out = y_out[i];
    store(sums.y[i], sums.y[i] + (in - out));
    for (std::size_t j = 0; j <= i; ++j, ++yy) store(*yy, *yy + (in * y_in[j] - out * y_out[j]));
  }
}

void slide_lagged_sums(WindowLanes& sums, std::size_t stocks, const Slide& slide) {
  const auto [y_in, y_out, x_in, x_out] = slide;
  Block* xy = sums.xy.data();
  for (std::size_t i = 0; i < stocks; ++i) {
    const Lanes in = x_in[i];
    const Lanes out = x_out[i];
    store(sums.x[i], sums.x[i] + (in - out));
    store(sums.xx[i], sums.xx[i] + (in * in - out * out));
    for (std::size_t j = 0; j < stocks; ++j, ++xy) store(*xy, *xy + (in * y_in[j] - out * y_out[j]));
  }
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
    gather_returns(run, stocks, bar, y_in.data());
    if (due.recent) slide_recent_sums(sums, stocks, slide);
    if (!due.lagged) continue;
    gather_returns(run, stocks, bar - windows.n, x_in.data());
    slide_lagged_sums(sums, stocks, slide);
  }
}

/// Sums are kept only from the first bar at which one of the eight windows needs them.
void update_sums(const Population& population, const RunState& run, const Windows& windows, WindowLanes& sums,
                 Workspace& work) {
  const int t = run.bar;
  const std::size_t stocks = population.stocks();
  const bool refresh = t % kBarsBetweenFreshSums == 0 || t <= run.sums_tainted_until;
  const bool lagged = population.anticor_wealth && t > 2 * windows.shortest;
  const SumsDue afresh{refresh || t == windows.shortest + 1,
                       lagged && (refresh || t == 2 * windows.shortest + 1)};
  if (afresh.recent || afresh.lagged) take_sums_afresh(run, stocks, windows, afresh, sums, work);
  if (afresh.recent) return;

  auto& [newest, middle, oldest, unused] = work.by_stock;
  for (std::size_t i = 0; i < stocks; ++i)
    store(newest[i], run.stocks[i / kLanes].returns[t].lane[i % kLanes]);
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
