// The portfolio rules on many stocks. A matrix of stocks by stocks would then be too large to keep, so each
// bar starts again from the returns themselves, and the lanes are a cluster's stocks.

/// Rows of a cluster's stocks. Spare lanes are 0.
struct StockRows {
  Block* data;
  std::size_t stocks;
  std::size_t blocks = blocks_for(stocks);

  Block* operator[](std::size_t row) const { return data + row * blocks; }
  double at(std::size_t row, std::size_t stock) const { return values_in((*this)[row])[stock]; }
  StockRows from(std::size_t row) const { return {(*this)[row], stocks}; }
};

/// The cluster's latest so many returns, the newest first.
StockRows latest_returns(const RunState& run, const ClusterMembers& cluster, int count, WideWorkspace& work) {
  const StockRows rows{work.returns.data(), cluster.stocks.size()};
  for (int age = 0; age < count; ++age) store(rows[age][rows.blocks - 1], 0);
  for (std::size_t i = 0; i < rows.stocks; ++i) {
    const Ring& history = run.stocks[cluster.stocks[i] / kLanes].returns;
    const std::size_t lane = cluster.stocks[i] % kLanes;
    for (int age = 0; age < count; ++age) values_in(rows[age])[i] = history[run.bar - age].lane[lane];
  }
  return rows;
}

struct Moments {
  Lanes mean;
  Lanes squares;  ///< Of the deviations from the mean.
};

/// Of one block's first n rows.
HWY_INLINE Moments moments_of(const StockRows& returns, std::size_t block, int n) {
  Lanes sum = 0;
  for (int age = 0; age < n; ++age) sum += returns[age][block];
  Moments moments{sum * (1.0 / n), 0};
  for (int age = 0; age < n; ++age) {
    const Lanes deviation = returns[age][block] - moments.mean;
    moments.squares += deviation * deviation;
  }
  return moments;
}

/// The variance of one return counts as 0.
HWY_INLINE double per_degree_of_freedom(int n) { return n > 1 ? 1.0 / (n - 1) : 0; }

/// One window's controls within one cluster, which the mixture keeps with the windows as lanes.
struct WindowControls {
  Block* first;
  std::size_t lane;

  double& operator[](std::size_t stock) const { return first[stock].lane[lane]; }
};

/// As make_unit, for one window. Returns the leverage that it had.
double make_unit(const WindowControls& controls, std::size_t stocks, double least) {
  double leverage = 0;
  for (std::size_t i = 0; i < stocks; ++i) leverage += std::abs(controls[i]);
  const double scale = leverage > least ? 1 / leverage : 0;
  for (std::size_t i = 0; i < stocks; ++i) controls[i] *= scale;
  return leverage;
}
