// Anticor on many stocks. Only the stock with the higher mean can have a claim on the other, so with the
// stocks in order of their means, half of the correlations are all that is needed.

/// The rows of WideWorkspace::by_stock, in that order of the stocks.
enum SortedRow : std::size_t { kMean, kReverting, kNetInflow, kUnsortedMean, kUnsortedReverting };

/// Scales y and x, the latest n returns and the n before, so that a product of two series is their
/// correlation.
HWY_INLINE void standardise(const StockRows& returns, int n, const StockRows& scaled,
                            const StockRows& by_stock) {
  for (std::size_t block = 0; block < returns.blocks; ++block) {
    for (const int first : {n, 0}) {
      const auto [mean, squares] = moments_of(returns.from(first), block, n);
      const Lanes scale = only_where(squares * per_degree_of_freedom(n) > 1e-14, 1 / sqrt(squares));
      for (int age = first; age < first + n; ++age)
        store(scaled[age][block], (returns[age][block] - mean) * scale);
      store(by_stock[kUnsortedMean][block], mean);
    }
    Lanes own_correlation = 0;
    for (int age = 0; age < n; ++age) own_correlation += scaled[age][block] * scaled[n + age][block];
    store(by_stock[kUnsortedReverting][block], max(-own_correlation, 0));
  }
}

/// Lays x and y out for the product: by block of sorted stocks, then by age.
HWY_INLINE void sort_by_mean(const StockRows& scaled, int n, const StockRows& by_stock, WideWorkspace& work) {
  const std::span order{work.order.data(), scaled.stocks};
  for (std::uint32_t i = 0; i < order.size(); ++i) order[i] = {-by_stock.at(kUnsortedMean, i), i};
  std::ranges::sort(order);
  const std::size_t rows = 2 * static_cast<std::size_t>(n);
  for (std::size_t age = 0; age < rows; ++age) store(work.sorted[(scaled.blocks - 1) * rows + age], 0);
  for (const SortedRow row : {kMean, kReverting}) store(by_stock[row][scaled.blocks - 1], 0);
  for (std::size_t place = 0; place < order.size(); ++place) {
    const std::uint32_t stock = order[place].second;
    Block* series = &work.sorted[place / kLanes * rows];
    for (std::size_t age = 0; age < rows; ++age) series[age].lane[place % kLanes] = scaled.at(age, stock);
    values_in(by_stock[kMean])[place] = by_stock.at(kUnsortedMean, stock);
    values_in(by_stock[kReverting])[place] = by_stock.at(kUnsortedReverting, stock);
  }
}

/// Passes the claims of a few leaders, from `first`, to all the stocks after them.
HWY_INLINE void pass_claims(const Block* sorted, int n, std::size_t first, const StockRows& by_stock) {
  constexpr std::size_t kLeaders = kLanes / kParts;  // As many as keep their sums in registers.
  const std::size_t rows = 2 * static_cast<std::size_t>(n);
  const double* x = sorted[first / kLanes * rows + n].lane + first % kLanes;
  Block outflows[kLeaders];
  for (std::size_t block = first / kLanes; block < by_stock.blocks; ++block) {
    const Block* y = sorted + block * rows;
    Lanes rho[kLeaders];
#pragma GCC unroll 8
    for (auto& each : rho) each = 0;
    for (int age = 0; age < n; ++age) {
      const Lanes later = y[age];
#pragma GCC unroll 8
      for (std::size_t i = 0; i < kLeaders; ++i) rho[i] += later * x[age * kLanes + i];
    }
    Lanes inflow = by_stock[kNetInflow][block];
#pragma GCC unroll 8
    for (std::size_t i = 0; i < kLeaders; ++i) {
      const Flags has_claim = by_stock.at(kMean, first + i) - by_stock[kMean][block] > 1e-12 && rho[i] > 1e-6;
      const Lanes claim =
          only_where(has_claim, rho[i] + by_stock.at(kReverting, first + i) + by_stock[kReverting][block]);
      inflow += claim;
      store(outflows[i], outflows[i] + claim);
    }
    store(by_stock[kNetInflow][block], inflow);
  }
  // No later leader has a claim on these.
  for (std::size_t i = 0; i < kLeaders; ++i)
    values_in(by_stock[kNetInflow])[first + i] -= sum_of(outflows[i]);
}

/// One bar, whose returns come first. Returns the leverage of h + Δ.
double step_wide_anticor(const StockRows& returns, int n, const WindowControls& controls,
                         WideWorkspace& work) {
  const StockRows scaled{work.scaled.data(), returns.stocks};
  const StockRows by_stock{work.by_stock.data(), returns.stocks};
  standardise(returns, n, scaled, by_stock);
  sort_by_mean(scaled, n, by_stock, work);
  for (std::size_t block = 0; block < by_stock.blocks; ++block) store(by_stock[kNetInflow][block], 0);
  for (std::size_t first = 0; first < returns.stocks; first += kLanes / kParts)
    pass_claims(work.sorted.data(), n, first, by_stock);
  for (std::size_t place = 0; place < returns.stocks; ++place)
    controls[work.order[place].second] += by_stock.at(kNetInflow, place) * (1.0 / 3);
  return make_unit(controls, returns.stocks, 1e-9);
}

/// Takes the controls through the latest so many bars. After a replay those are many, and begin from zeros.
///
/// Each bar shrinks the trace of the earlier controls by 2 / Σ|h + Δ|, which with many stocks is tiny. So the
/// last few bars are tried alone, and are enough if that leaves no more of the past than rounding would.
void update_wide_anticor(const StockRows& returns, int n, int bars, const WindowControls& controls,
                         WideWorkspace& work) {
  for (int tried = std::min(bars, 12);; tried = std::min(bars, 4 * tried)) {
    double trace = 1;
    for (int age = tried - 1; age >= 0; --age) {
      const double leverage = step_wide_anticor(returns.from(age), n, controls, work);
      trace = leverage > 1e-9 ? std::min(2 * trace / leverage, 2.0) : 2;
    }
    if (tried == bars || trace < 1e-15) return;
    for (std::size_t i = 0; i < returns.stocks; ++i) controls[i] = 0;
  }
}
