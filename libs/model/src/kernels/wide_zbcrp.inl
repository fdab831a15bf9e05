// Z-BCRP on many stocks. S is a diagonal D plus a matrix of rank n, so S = √D (I + ZᵀZ) √D, where Z has a row
// for each of the n returns. By Woodbury's identity (I + ZᵀZ)⁻¹v = v - Zᵀ(I + ZZᵀ)⁻¹Zv, which needs a system
// of only n equations. The ridge keeps D above 0, even with no shrinkage.

/// Fills Z, and two rows below it with v = μ/√D and v = 1/√D. Returns how far apart the means are.
HWY_INLINE double scale_returns(const StockRows& returns, int n, double shrinkage, const StockRows& z,
                                Block* means) {
  const double per_degree = per_degree_of_freedom(n);
  const double weight = std::sqrt(per_degree * (1 - shrinkage));
  for (std::size_t block = 0; block < z.blocks; ++block) {
    const auto [mean, squares] = moments_of(returns, block, n);
    const std::size_t spare = block + 1 < z.blocks ? 0 : z.blocks * kLanes - z.stocks;
    const Lanes scale = only_where(flags_of(static_cast<LaneBits>(0xFF >> spare)),
                                   1 / sqrt(squares * (per_degree * shrinkage) + kRidge));
    for (int age = 0; age < n; ++age) store(z[age][block], (returns[age][block] - mean) * (scale * weight));
    store(z[n][block], mean * scale);
    store(z[n + 1][block], scale);
    store(means[block], mean);
  }
  const auto [lowest, highest] = std::ranges::minmax(std::span{values_in(means), z.stocks});
  return highest - lowest;
}

/// Sets kCount entries of a row of the system, each the product of two rows of Z.
template <std::size_t kCount>
HWY_INLINE void multiply_rows(const StockRows& z, std::size_t row, std::size_t column, double* entries) {
  Lanes sums[kCount];
  for (auto& sum : sums) sum = 0;
  for (std::size_t block = 0; block < z.blocks; ++block) {
    const Lanes own = z[row][block];
    for (std::size_t i = 0; i < kCount; ++i) sums[i] += own * z[column + i][block];
  }
  for (std::size_t i = 0; i < kCount; ++i) entries[column + i] = sum_of(sums[i]);
}

/// Solves (I + ZZᵀ) s = Zv for both v, and leaves each s in its column, n or n + 1. Only the upper triangle
/// is used.
void solve_for_returns(const StockRows& z, std::size_t n, const StockRows& system) {
  constexpr std::size_t kAtOnce = kParts > 2 ? 2 : 4;
  for (std::size_t row = 0; row < n; ++row) {
    store(system[row][row / kLanes], 0);
    store(system[row][system.blocks - 1], 0);
    double* entries = values_in(system[row]);
    std::size_t column = row;
    for (; column + kAtOnce <= n + 2; column += kAtOnce) multiply_rows<kAtOnce>(z, row, column, entries);
    for (; column < n + 2; ++column) multiply_rows<1>(z, row, column, entries);
  }
  // Only rounding can take a pivot below 1.
  const auto pivot = [&](std::size_t row) { return 1 + std::max(system.at(row, row), 0.0); };
  for (std::size_t above = 0; above < n; ++above) {
    const double inverse = 1 / pivot(above);
    for (std::size_t row = above + 1; row < n; ++row) {
      const Lanes factor = system.at(above, row) * inverse;
      for (std::size_t block = row / kLanes; block < system.blocks; ++block)
        store(system[row][block], system[row][block] - factor * system[above][block]);
    }
  }
  for (std::size_t row = n; row-- > 0;) {
    const double for_means = values_in(system[row])[n] /= pivot(row);
    const double for_ones = values_in(system[row])[n + 1] /= pivot(row);
    for (std::size_t above = 0; above < row; ++above) {
      double* entries = values_in(system[above]);
      entries[n] -= entries[row] * for_means;
      entries[n + 1] -= entries[row] * for_ones;
    }
  }
}

void update_wide_zbcrp(const StockRows& returns, int n, double shrinkage, const WindowControls& controls,
                       WideWorkspace& work) {
  const StockRows z{work.scaled.data(), returns.stocks};
  const StockRows solved{work.by_stock.data(), returns.stocks};
  if (scale_returns(returns, n, shrinkage, z, solved[0]) <= 1e-12) {
    for (std::size_t i = 0; i < z.stocks; ++i) controls[i] = 0;
    return;
  }
  const StockRows system{work.system.data(), static_cast<std::size_t>(n) + 2};
  solve_for_returns(z, n, system);

  // The two rows become S⁻¹μ and S⁻¹1.
  Lanes totals[2]{0, 0};
  for (std::size_t block = 0; block < z.blocks; ++block) {
    Lanes rest[2]{z[n][block], z[n + 1][block]};
    for (int age = 0; age < n; ++age) {
      for (int side = 0; side < 2; ++side) rest[side] -= z[age][block] * system.at(age, n + side);
    }
    for (int side = 0; side < 2; ++side) {
      store(solved[side][block], rest[side] * z[n + 1][block]);
      totals[side] += solved[side][block];
    }
  }
  const double ratio = sum_of(totals[0]) / sum_of(totals[1]);
  for (std::size_t i = 0; i < z.stocks; ++i) controls[i] = solved.at(0, i) - solved.at(1, i) * ratio;
  make_unit(controls, z.stocks, 0);
}
