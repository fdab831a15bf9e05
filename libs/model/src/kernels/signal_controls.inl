// From calls to controls. Here the lanes are signals: a stock's bit mask says which of eight signals hold it,
// so sums over the experts' portfolios are masked additions and no matrix of controls is ever built.

constexpr std::size_t kSignalBlocks = group_size(4, 3, 1);
static_assert(kSignalBlocks <= kLargestGroup);

/// Transposes an 8 x 8 matrix of bits in each word, a byte to a row, by swapping ever larger corners.
HWY_INLINE Words transposed(Words bits) {
  Words swap = (bits ^ shifted_down<7>(bits)) & 0x00AA00AA00AA00AA;
  bits = bits ^ swap ^ shifted_up<7>(swap);
  swap = (bits ^ shifted_down<14>(bits)) & 0x0000CCCC0000CCCC;
  bits = bits ^ swap ^ shifted_up<14>(swap);
  swap = (bits ^ shifted_down<28>(bits)) & 0x00000000F0F0F0F0;
  return bits ^ swap ^ shifted_up<28>(swap);
}

/// A hold keeps the last buy or sell.
void hold_calls(SignalControls& controls, std::size_t stock_block, const Workspace& work) {
  BitBlock* bought = &controls.bought[stock_block * controls.stride];
  BitBlock* sold = &controls.sold[stock_block * controls.stride];
  for (std::size_t i = 0, count = bit_blocks_for(controls.signals_at_work); i < count; ++i) {
    const Words buy = transposed(work.buys[i]);
    const Words sell = transposed(work.sells[i]) & ~buy;
    store(bought[i], (bought[i] | buy) & ~sell);
    store(sold[i], (sold[i] | sell) & ~buy);
  }
}

/// Finds a stock's bit masks for one block of signals. Those for each later block are kLanes further on.
struct Holdings {
  const LaneBits* bought;
  const LaneBits* sold;
  std::size_t gap;  ///< Between one block of stocks and the next.

  HWY_INLINE std::pair<const LaneBits*, const LaneBits*> of(std::size_t stock) const {
    const std::size_t place = stock + stock / kLanes * gap;
    return {bought + place, sold + place};
  }
};

HWY_INLINE Holdings holdings_from(const SignalControls& controls, std::size_t block) {
  return {bits_in(controls.bought.data()) + block * kLanes, bits_in(controls.sold.data()) + block * kLanes,
          controls.stride * sizeof(BitBlock) - kLanes};
}

struct SideLanes {
  Lanes bought;
  Lanes sold;
};

HWY_INLINE void store(Sides& sides, const SideLanes& value) {
  store(sides.bought, value.bought);
  store(sides.sold, value.sold);
}

/// For each of kBlocks blocks of signals, the sum of some cells' or clusters' `parts`, kBlocks to each.
template <std::size_t kBlocks>
HWY_INLINE void add_up(const Sides* parts, const std::vector<std::uint32_t>& which,
                       SideLanes (&totals)[kBlocks]) {
  const Sides* part = parts + which[0] * kBlocks;
  INDABA_UNROLL
  for (std::size_t b = 0; b < kBlocks; ++b) totals[b] = {part[b].bought, part[b].sold};
  for (std::size_t i = 1; i < which.size(); ++i) {
    part = parts + which[i] * kBlocks;
    INDABA_UNROLL
    for (std::size_t b = 0; b < kBlocks; ++b) {
      totals[b].bought += part[b].bought;
      totals[b].sold += part[b].sold;
    }
  }
}

template <std::size_t kBlocks>
HWY_NOINLINE void sum_by_cell(const Population& population, const SignalControls& controls,
                              std::size_t first_block, const double* values, Sides* by_cell) {
  const Holdings holdings = holdings_from(controls, first_block);
  for (const Cell& cell : population.cells) {
    SideLanes sums[kBlocks];
    INDABA_UNROLL
    for (std::size_t b = 0; b < kBlocks; ++b) sums[b] = {0, 0};
    for (const auto stock : cell.stocks) {
      const auto [bought, sold] = holdings.of(stock);
      INDABA_UNROLL
      for (std::size_t b = 0; b < kBlocks; ++b) {
        sums[b].bought = add_where(bought[b * kLanes], sums[b].bought, values[stock]);
        sums[b].sold = add_where(sold[b * kLanes], sums[b].sold, values[stock]);
      }
    }
    INDABA_UNROLL
    for (std::size_t b = 0; b < kBlocks; ++b) store(*by_cell++, sums[b]);
  }
}

/// Sums `values` over each signal expert's bought stocks and over its sold ones, and gives `take` those with
/// the place of the eight experts' shares and wealth.
template <class Take>
HWY_INLINE void sum_by_expert(const Population& population, const SignalControls& controls,
                              const double* values, Workspace& work, const Take& take) {
  const std::size_t clusters = population.clusters.size();
  Sides* by_cell = work.by_cell.data();
  const std::size_t at_work = blocks_for(controls.signals_at_work);
  in_groups<kSignalBlocks>(at_work, [&](std::size_t first, auto blocks) INDABA_INLINED {
    sum_by_cell<blocks>(population, controls, first, values, by_cell);
    std::size_t place = first * clusters;
    for (const ClusterMembers& cluster : population.clusters) {
      SideLanes sums[blocks];
      add_up(by_cell, cluster.cells, sums);
      INDABA_UNROLL
      for (std::size_t b = 0; b < blocks.value; ++b) take(place + b * clusters, sums[b]);
      ++place;
    }
  });
}

/// Each side of each expert shares one half in proportion to its stocks' loads.
HWY_NOINLINE void share_out(const Population& population, SignalControls& controls, Workspace& work) {
  Sides* shares = controls.share.data();
  const auto share = [shares](std::size_t place, const SideLanes& load) INDABA_INLINED {
    // No stock takes an empty side's share, so any finite one will do. One division serves both sides.
    const Lanes bought = choose(load.bought > 0, load.bought, 1);
    const Lanes sold = choose(load.sold > 0, load.sold, 1);
    const Lanes half = 0.5 / (bought * sold);
    store(shares[place], {half * sold, half * bought});
  };
  sum_by_expert(population, controls, controls.load.data(), work, share);
}

HWY_INLINE void compound(Block& wealth, const Lanes& profit) { store(wealth, wealth * max(1 + profit, 0)); }

HWY_NOINLINE void grow_signal_experts(const Population& population, const SignalControls& controls,
                                      std::span<const double> returns, Block* wealth, Workspace& work) {
  double* loaded = work.values.data();
  for (std::size_t stock = 0; stock < returns.size(); ++stock)
    loaded[stock] = controls.load[stock] * returns[stock];
  const Sides* shares = controls.share.data();
  const auto grow = [shares, wealth](std::size_t place, const SideLanes& sum) INDABA_INLINED {
    compound(wealth[place], sum.bought * shares[place].bought - sum.sold * shares[place].sold);
  };
  sum_by_expert(population, controls, loaded, work, grow);
}

template <std::size_t kBlocks>
HWY_INLINE void mix_signal_blocks(const Population& population, const SignalControls& controls,
                                  std::size_t first_block, const Sides* by_cluster, Block* mixed) {
  const Holdings holdings = holdings_from(controls, first_block);
  for (const Cell& cell : population.cells) {
    SideLanes weights[kBlocks];
    add_up(by_cluster, cell.clusters, weights);
    for (const auto stock : cell.stocks) {
      const auto [bought, sold] = holdings.of(stock);
      Lanes sum = mixed[stock];
      INDABA_UNROLL
      for (std::size_t b = 0; b < kBlocks; ++b) {
        sum += choose(flags_of(bought[b * kLanes]), weights[b].bought,
                      only_where(flags_of(sold[b * kLanes]), weights[b].sold));
      }
      store(mixed[stock], sum);
    }
  }
}

/// Sets each stock's lanes to sum to the experts' controls of it, weighted by their wealth above `mean`.
HWY_NOINLINE void mix_signal_experts(const Population& population, const SignalControls& controls,
                                     const Block* wealth, double mean, Block* mixed, Workspace& work) {
  const std::span stocks{mixed, population.stocks()};
  for (Block& stock : stocks) store(stock, 0);
  const Sides* shares = controls.share.data();
  Sides* by_cluster = work.by_cluster.data();
  const std::size_t clusters = population.clusters.size();
  const std::size_t at_work = blocks_for(controls.signals_at_work);
  in_groups<kSignalBlocks>(at_work, [&](std::size_t first, auto blocks) INDABA_INLINED {
    for (std::size_t cluster = 0; cluster < clusters; ++cluster) {
      INDABA_UNROLL
      for (std::size_t b = 0; b < blocks.value; ++b) {
        const std::size_t place = (first + b) * clusters + cluster;
        store(by_cluster[cluster * blocks + b],
              {(wealth[place] - mean) * shares[place].bought, (mean - wealth[place]) * shares[place].sold});
      }
    }
    mix_signal_blocks<blocks>(population, controls, first, by_cluster, mixed);
  });
  const double* load = controls.load.data();
  for (Block& stock : stocks) store(stock, stock * *load++);
}
