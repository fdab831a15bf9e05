// From calls to controls. Here the lanes are signals: a stock's bit mask says which of eight signals hold it,
// so sums over the experts' portfolios are masked additions and no matrix of controls is ever built.

HWY_INLINE std::uint64_t word_at(const LaneBits* bytes) {
  std::uint64_t word = 0;
  std::memcpy(&word, bytes, sizeof word);
  return word;
}

/// Transposes an 8 x 8 matrix of bits, a byte to a row, by swapping ever larger corners.
HWY_INLINE std::uint64_t transposed(std::uint64_t bits) {
  std::uint64_t swap = (bits ^ bits >> 7) & 0x00AA00AA00AA00AA;
  bits ^= swap ^ swap << 7;
  swap = (bits ^ bits >> 14) & 0x0000CCCC0000CCCC;
  bits ^= swap ^ swap << 14;
  swap = (bits ^ bits >> 28) & 0x00000000F0F0F0F0;
  return bits ^ swap ^ swap << 28;
}

/// A hold keeps the last buy or sell.
void hold_calls(SignalControls& controls, std::size_t first_stock, const Workspace& work) {
  const std::size_t stride = controls.load.size();
  const LaneBits* buys = work.buys.data();
  const LaneBits* sells = work.sells.data();
  LaneBits* bought = &controls.bought[first_stock];
  LaneBits* sold = &controls.sold[first_stock];
  for (std::size_t block = 0, blocks = blocks_for(controls.signals_at_work); block < blocks; ++block) {
    const std::uint64_t buy = transposed(word_at(buys + block * kLanes));
    const std::uint64_t sell = transposed(word_at(sells + block * kLanes)) & ~buy;
    const std::uint64_t now_bought = (word_at(bought + block * stride) | buy) & ~sell;
    const std::uint64_t now_sold = (word_at(sold + block * stride) | sell) & ~buy;
    std::memcpy(bought + block * stride, &now_bought, sizeof now_bought);
    std::memcpy(sold + block * stride, &now_sold, sizeof now_sold);
  }
}

struct SideLanes {
  Lanes bought;
  Lanes sold;
};

HWY_INLINE void store(Sides& sides, const SideLanes& value) {
  store(sides.bought, value.bought);
  store(sides.sold, value.sold);
}

HWY_INLINE SideLanes total_of(const Sides* parts, const std::vector<std::uint32_t>& which) {
  SideLanes total{parts[which[0]].bought, parts[which[0]].sold};
  for (std::size_t i = 1; i < which.size(); ++i) {
    total.bought += parts[which[i]].bought;
    total.sold += parts[which[i]].sold;
  }
  return total;
}

/// For one block of signals, sums `values` over each cell's bought stocks and over its sold ones.
HWY_INLINE void sum_by_cell(const Population& population, const SignalControls& controls, std::size_t block,
                            const double* values, Sides* sums) {
  const LaneBits* bought = &controls.bought[block * controls.load.size()];
  const LaneBits* sold = &controls.sold[block * controls.load.size()];
  for (const Cell& cell : population.cells) {
    SideLanes sum{0, 0};
    for (const auto stock : cell.stocks) {
      sum.bought = add_where(bought[stock], sum.bought, values[stock]);
      sum.sold = add_where(sold[stock], sum.sold, values[stock]);
    }
    store(*sums++, sum);
  }
}

/// Each side of each expert shares one half in proportion to its stocks' loads.
void share_out(const Population& population, SignalControls& controls, Workspace& work) {
  Sides* share = controls.share.data();
  Sides* by_cell = work.by_cell.data();
  for (std::size_t block = 0, blocks = blocks_for(controls.signals_at_work); block < blocks; ++block) {
    sum_by_cell(population, controls, block, controls.load.data(), by_cell);
    for (const ClusterMembers& cluster : population.clusters) {
      // No stock takes an empty side's share, so any finite one will do. One division serves both sides.
      const SideLanes load = total_of(by_cell, cluster.cells);
      const Lanes bought = choose(load.bought > 0, load.bought, 1);
      const Lanes sold = choose(load.sold > 0, load.sold, 1);
      const Lanes half = 0.5 / (bought * sold);
      store(*share++, {half * sold, half * bought});
    }
  }
}

HWY_INLINE void compound(Block& wealth, const Lanes& profit) { store(wealth, wealth * max(1 + profit, 0)); }

void grow_signal_experts(const Population& population, const SignalControls& controls,
                         std::span<const double> returns, Block* wealth, Workspace& work) {
  double* loaded = work.values.data();
  for (std::size_t stock = 0; stock < returns.size(); ++stock)
    loaded[stock] = controls.load[stock] * returns[stock];
  const Sides* share = controls.share.data();
  Sides* by_cell = work.by_cell.data();
  for (std::size_t block = 0, blocks = blocks_for(controls.signals_at_work); block < blocks; ++block) {
    sum_by_cell(population, controls, block, loaded, by_cell);
    for (const ClusterMembers& cluster : population.clusters) {
      const SideLanes sum = total_of(by_cell, cluster.cells);
      compound(*wealth++, sum.bought * share->bought - sum.sold * share->sold);
      ++share;
    }
  }
}

/// Sets each stock's lanes to sum to the experts' controls of it, weighted by their wealth above `mean`.
void mix_signal_experts(const Population& population, const SignalControls& controls, const Block* wealth,
                        double mean, Block* mixed, Workspace& work) {
  for (std::size_t stock = 0; stock < population.stocks(); ++stock) store(mixed[stock], 0);
  const Sides* share = controls.share.data();
  Sides* by_cluster = work.by_cluster.data();
  const std::size_t clusters = population.clusters.size();
  for (std::size_t block = 0, blocks = blocks_for(controls.signals_at_work); block < blocks; ++block) {
    for (std::size_t cluster = 0; cluster < clusters; ++cluster, ++share, ++wealth) {
      store(by_cluster[cluster], {(*wealth - mean) * share->bought, (mean - *wealth) * share->sold});
    }
    const LaneBits* bought = &controls.bought[block * controls.load.size()];
    const LaneBits* sold = &controls.sold[block * controls.load.size()];
    for (const Cell& cell : population.cells) {
      const SideLanes weight = total_of(by_cluster, cell.clusters);
      for (const auto stock : cell.stocks) {
        store(mixed[stock],
              add_where(sold[stock], add_where(bought[stock], mixed[stock], weight.bought), weight.sold));
      }
    }
  }
  for (std::size_t stock = 0; stock < population.stocks(); ++stock)
    store(mixed[stock], mixed[stock] * controls.load[stock]);
}
