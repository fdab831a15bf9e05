// The zero-cost mean-variance portfolio, for eight windows at once. S is factored as L D Lᵀ with μ and 1 as
// two further rows, which does their forward substitution on the way and leaves one back substitution.
//
// Columns are finished a few at a time, as a panel. Much of the work is a chain of divisions and sums that
// each wait for the last, so the clusters take turns at every stage, and their waits overlap.

constexpr double kRidge = 1e-8;
constexpr std::size_t kPanelColumns = group_size(5, 3, 2);
static_assert(kPanelColumns <= kLargestGroup);

/// What every cluster's S is made from.
struct Covariances {
  const Block* y;
  const Block* yy;
  Lanes shrunk_scale;

  /// One stock's entries in the columns of `count` others.
  HWY_INLINE void read(std::size_t stock, const std::size_t* others, const Lanes* their_means,
                       std::size_t count, Lanes* entries) const {
    const Lanes sum = y[stock];
    const Block* products = yy + triangle_index(stock);
    INDABA_UNROLL
    for (std::size_t c = 0; c < count; ++c) {
      entries[c] = (products[others[c]] - sum * their_means[c]) * shrunk_scale;
    }
  }
};

/// A panel's stocks and their means.
template <std::size_t kWidth>
struct PanelColumns {
  HWY_INLINE PanelColumns(const Factors& factors, std::size_t first) {
    INDABA_UNROLL
    for (std::size_t c = 0; c < kWidth; ++c) {
      stock[c] = factors.stocks[first + c];
      mean[c] = factors.means[first + c];
    }
  }

  std::size_t stock[kWidth];
  Lanes mean[kWidth];
};

/// Factors the panel's square on the diagonal. The columns before `first` must be finished.
template <std::size_t kWidth>
HWY_NOINLINE void factorise_top(const Covariances& shared, const Factors& factors, std::size_t first) {
  const Covariances s = shared;  // A copy stays in registers across stores.
  const PanelColumns<kWidth> columns(factors, first);
  Block* pivots = factors.pivots;
  Block* scaled = factors.scaled;
  Block* rows[kWidth];
  Lanes rest[kWidth][kWidth];
  INDABA_UNROLL
  for (std::size_t r = 0; r < kWidth; ++r) {
    rows[r] = r == 0 ? factors.lower + triangle_index(first) : rows[r - 1] + first + r;
    s.read(columns.stock[r], columns.stock, columns.mean, r, rest[r]);
    rest[r][r] = pivots[first + r];
  }
  for (std::size_t p = 0; p < first; ++p, scaled += kWidth) {
    const Lanes pivot = pivots[p];
    Lanes column[kWidth];
    INDABA_UNROLL
    for (std::size_t r = 0; r < kWidth; ++r) {
      const Lanes left = rows[r][p];
      store(scaled[r], column[r] = left * pivot);
      INDABA_UNROLL
      for (std::size_t c = 0; c < r; ++c) rest[r][c] -= left * column[c];
    }
  }
  INDABA_UNROLL
  for (std::size_t c = 0; c < kWidth; ++c) {
    const Lanes pivot = max(rest[c][c], kRidge);  // Only rounding can take it below the ridge.
    const Lanes inverse = 1 / pivot;
    store(pivots[first + c], pivot);
    store(scaled[c * kWidth + c], inverse);
    Lanes column[kWidth];
    INDABA_UNROLL
    for (std::size_t r = c + 1; r < kWidth; ++r) {
      const Lanes entry = rest[r][c] * inverse;
      rest[r][r] -= entry * rest[r][c];
      store(rows[r][first + c], entry);
      store(scaled[c * kWidth + r], column[r] = entry * pivot);
      INDABA_UNROLL
      for (std::size_t k = c + 1; k < r; ++k) rest[r][k] -= entry * column[k];
    }
  }
}

/// Finishes the panel in the rows below that square.
template <std::size_t kWidth>
HWY_NOINLINE void eliminate_below(const Covariances& shared, const Factors& factors, std::size_t first) {
  const Covariances s = shared;  // A copy stays in registers across stores.
  const PanelColumns<kWidth> columns(factors, first);
  const auto stocks = factors.stocks;
  Block* pivots = factors.pivots;
  const Block* scaled = factors.scaled;
  Lanes top[kWidth][kWidth];
  INDABA_UNROLL
  for (std::size_t c = 0; c < kWidth; ++c) {
    INDABA_UNROLL
    for (std::size_t k = c; k < kWidth; ++k) top[c][k] = scaled[(first + c) * kWidth + k];
  }
  Block* row = factors.lower + triangle_index(first + kWidth);
  for (std::size_t i = first + kWidth; i < stocks.size() + 2; row += ++i) {
    Lanes rest[kWidth];
    if (i < stocks.size()) {
      s.read(stocks[i], columns.stock, columns.mean, kWidth, rest);
    } else {
      INDABA_UNROLL
      for (std::size_t c = 0; c < kWidth; ++c) rest[c] = i == stocks.size() ? columns.mean[c] : 1;
    }
    for (std::size_t p = 0; p < first; ++p) {
      const Lanes left = row[p];
      INDABA_UNROLL
      for (std::size_t c = 0; c < kWidth; ++c) rest[c] -= left * scaled[p * kWidth + c];
    }
    Lanes pivot = pivots[i];
    INDABA_UNROLL
    for (std::size_t c = 0; c < kWidth; ++c) {
      const Lanes entry = rest[c] * top[c][c];
      store(row[first + c], entry);
      INDABA_UNROLL
      for (std::size_t k = c + 1; k < kWidth; ++k) rest[k] -= entry * top[c][k];
      pivot -= entry * rest[c];
    }
    store(pivots[i], pivot);
  }
}

/// Finds the kWidth weights before `end`, from those after them.
template <std::size_t kWidth>
HWY_NOINLINE void substitute_back(const Factors& factors, std::size_t end, Block* weights) {
  const std::size_t first = end - kWidth;
  const std::size_t size = factors.stocks.size();
  const Block* means = factors.means + first;
  const Block* ones = factors.ones + first;
  const Lanes ratio = factors.pivots[size];
  Lanes weight[kWidth];
  INDABA_UNROLL
  for (std::size_t c = 0; c < kWidth; ++c) weight[c] = means[c] - ones[c] * ratio;
  const Block* row = means;
  for (std::size_t below = size; below > end; --below) {
    row -= below;
    INDABA_UNROLL
    for (std::size_t c = 0; c < kWidth; ++c) weight[c] -= row[c] * weights[below - 1];
  }
  INDABA_UNROLL
  for (std::size_t done = 0; done < kWidth; ++done) {
    const std::size_t last = kWidth - 1 - done;
    row -= end - done;
    store(weights[first + last], weight[last]);
    INDABA_UNROLL
    for (std::size_t c = 0; c < last; ++c) weight[c] -= row[c] * weight[last];
  }
}

/// Sets μ and the diagonal of S. Returns the lanes in which the means differ.
HWY_INLINE Flags start_factors(const Covariances& s, const Factors& factors, const Lanes& per_return,
                               const Lanes& divisor) {
  Lanes highest = -std::numeric_limits<double>::max();
  Lanes lowest = std::numeric_limits<double>::max();
  Block* pivot = factors.pivots;
  Block* means = factors.means;
  for (const std::size_t stock : factors.stocks) {
    const Lanes sum = s.y[stock];
    const Lanes mean = sum * per_return;
    store(*pivot++, (s.yy[triangle_index(stock, stock)] - sum * mean) * divisor + kRidge);
    store(*means++, mean);
    highest = max(highest, mean);
    lowest = min(lowest, mean);
  }
  store(pivot[0], 0);
  store(pivot[1], 0);
  return highest - lowest > 1e-12;
}

/// Puts 1ᵀS⁻¹μ / 1ᵀS⁻¹1 in the place of μ's pivot. That of 1 has become -1ᵀS⁻¹1.
HWY_INLINE void find_ratio(const Factors& factors) {
  const std::size_t size = factors.stocks.size();
  Lanes one_by_mean = 0;
  for (std::size_t i = 0; i < size; ++i)
    one_by_mean += factors.ones[i] * factors.pivots[i] * factors.means[i];
  store(factors.pivots[size], one_by_mean / -factors.pivots[size + 1]);
}

/// Calls `work(factors, GroupSize<n>{})` for each cluster that has more than `done` stocks, with its next
/// panel's width.
template <class Work>
HWY_INLINE void for_next_panels(std::span<const Factors> clusters, std::size_t done, const Work& work) {
  for (const Factors& factors : clusters) {
    if (done < factors.stocks.size())
      with_size<kPanelColumns>(factors.stocks.size() - done,
                               [&](auto width) INDABA_INLINED { work(factors, width); });
  }
}

HWY_NOINLINE void update_zbcrp(const Population& population, int t, const Windows& windows, WindowLanes& sums,
                               Workspace& work) {
  const Lanes per_return = 1 / windows.n;
  const Lanes divisor = sample_divisor(windows);
  const Covariances s{sums.y.data(), sums.yy.data(), divisor * (1 - population.settings.shrinkage)};
  const std::span<Factors> clusters = work.factors.clusters;
  Block* weights = sums.zbcrp.data();

  for (Factors& factors : clusters)
    factors.wanted = bits_of(t > windows.n && start_factors(s, factors, per_return, divisor));
  for (std::size_t done = 0; done < population.stocks(); done += kPanelColumns) {
    for_next_panels(clusters, done, [&](const Factors& factors, auto width) INDABA_INLINED {
      factorise_top<width>(s, factors, done);
    });
    for_next_panels(clusters, done, [&](const Factors& factors, auto width) INDABA_INLINED {
      eliminate_below<width>(s, factors, done);
    });
  }
  for (const Factors& factors : clusters) find_ratio(factors);
  for (std::size_t done = 0; done < population.stocks(); done += kPanelColumns) {
    for_next_panels(clusters, done, [&](const Factors& factors, auto width) INDABA_INLINED {
      substitute_back<width>(factors, factors.stocks.size() - done, weights + factors.offset);
    });
  }
  for (const Factors& factors : clusters)
    make_unit(weights + factors.offset, factors.stocks.size(), flags_of(factors.wanted), 0);
}
