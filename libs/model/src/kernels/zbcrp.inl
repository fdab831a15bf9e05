// The zero-cost mean-variance portfolio, for eight windows at once. S is factored as L D Lᵀ with μ and 1 as
// two further rows, which does their forward substitution on the way and leaves one back substitution.

constexpr double kRidge = 1e-8;

/// Finishes column j of kRows rows of L. Working on several rows at once shares the loads of `scaled_row`.
template <std::size_t kRows>
HWY_INLINE void eliminate(Block* factor, std::size_t first_row, std::size_t j, const Block* scaled_row,
                          const Lanes& inverse_pivot, Block* pivots) {
  Block* rows[kRows];
  Lanes rest[kRows];
  for (std::size_t r = 0; r < kRows; ++r) {
    rows[r] = factor + triangle_index(first_row + r);
    rest[r] = rows[r][j];
  }
  for (std::size_t p = 0; p < j; ++p) {
    const Lanes scaled = scaled_row[p];
    for (std::size_t r = 0; r < kRows; ++r) rest[r] -= rows[r][p] * scaled;
  }
  for (std::size_t r = 0; r < kRows; ++r) {
    const Lanes entry = rest[r] * inverse_pivot;
    store(rows[r][j], entry);
    store(pivots[first_row + r], pivots[first_row + r] - entry * rest[r]);
  }
}

/// Factors the first `size` rows of the triangle in place, and carries the two below them along.
/// `pivots` comes in as the diagonal.
HWY_INLINE void factorise(Block* factor, std::size_t size, Block* pivots, Block* scaled_row) {
  for (std::size_t j = 0; j < size; ++j) {
    const Block* row = factor + triangle_index(j);
    for (std::size_t p = 0; p < j; ++p) store(scaled_row[p], row[p] * pivots[p]);
    // Only rounding can take a pivot below the ridge.
    const Lanes pivot = max(pivots[j], kRidge);
    store(pivots[j], pivot);
    const Lanes inverse = 1 / pivot;
    std::size_t i = j + 1;
    for (; i + 4 <= size + 2; i += 4) eliminate<4>(factor, i, j, scaled_row, inverse, pivots);
    for (; i + 2 <= size + 2; i += 2) eliminate<2>(factor, i, j, scaled_row, inverse, pivots);
    if (i < size + 2) eliminate<1>(factor, i, j, scaled_row, inverse, pivots);
  }
}

void update_zbcrp(const Population& population, int t, const Windows& windows, WindowLanes& sums,
                  Workspace& work) {
  const Lanes per_return = 1 / windows.n;
  const Lanes diagonal_scale = sample_divisor(windows);
  const Lanes shrunk_scale = diagonal_scale * (1 - population.settings.shrinkage);
  Block* factor = work.triangle.data();
  Block* pivots = work.by_stock[0].data();
  const Block* y = sums.y.data();

  for (const ClusterMembers& cluster : population.clusters) {
    const std::size_t size = cluster.stocks.size();
    const std::uint32_t* stocks = cluster.stocks.data();
    Block* means = factor + triangle_index(size);
    Block* ones = factor + triangle_index(size + 1);
    Lanes highest = -std::numeric_limits<double>::max();
    Lanes lowest = std::numeric_limits<double>::max();
    for (std::size_t i = 0; i < size; ++i) {
      const Lanes sum = y[stocks[i]];
      const Lanes mean = sum * per_return;
      const Block* yy = &sums.yy[triangle_index(stocks[i])];
      Block* row = factor + triangle_index(i);
      for (std::size_t j = 0; j < i; ++j) store(row[j], (yy[stocks[j]] - sum * means[j]) * shrunk_scale);
      store(pivots[i], (yy[stocks[i]] - sum * mean) * diagonal_scale + kRidge);
      store(means[i], mean);
      store(ones[i], 1);
      highest = max(highest, mean);
      lowest = min(lowest, mean);
    }
    store(pivots[size], 0);
    store(pivots[size + 1], 0);
    factorise(factor, size, pivots, work.by_stock[1].data());

    // The last pivot has become -1ᵀS⁻¹1.
    Lanes one_by_mean = 0;
    for (std::size_t i = 0; i < size; ++i) one_by_mean += ones[i] * pivots[i] * means[i];
    const Lanes ratio = one_by_mean / -pivots[size + 1];
    Block* weights = &sums.zbcrp[cluster.offset];
    for (std::size_t i = size; i-- > 0;) {
      Lanes weight = means[i] - ones[i] * ratio;
      for (std::size_t below = size - 1; below > i; --below)
        weight -= factor[triangle_index(below, i)] * weights[below];
      store(weights[i], weight);
    }
    make_unit(weights, size, t > windows.n && highest - lowest > 1e-12, 0);
  }
}
