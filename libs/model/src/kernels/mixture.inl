// Parts 2, 3 and 4 of the learner's step: grow the experts' wealth, update the experts, mix them.

/// One portfolio rule's controls for eight windows, with the place of its experts' wealth.
struct PortfolioRule {
  Rule rule;
  std::optional<std::size_t> Population::* wealth;
  std::vector<Block> WindowLanes::* controls;
  double sign;
};

constexpr PortfolioRule kPortfolioRules[]{
    {Rule::zbcrp, &Population::zbcrp_wealth, &WindowLanes::zbcrp, 1},
    {Rule::anti_zbcrp, &Population::anti_zbcrp_wealth, &WindowLanes::zbcrp, -1},
    {Rule::anticor, &Population::anticor_wealth, &WindowLanes::anticor, 1}};

HWY_INLINE std::size_t windows_at_work(const Population& population, int t) {
  std::size_t count = 0;
  while (count < population.windows.size() && t > population.windows[count].shortest) ++count;
  return count;
}

HWY_INLINE void grow_score_experts(const Population& population, const Block* control,
                                   std::span<const double> returns, Block* wealth) {
  for (std::size_t block = 0; block < blocks_for(population.scores.size()); ++block) {
    for (const ClusterMembers& cluster : population.clusters) {
      Lanes profit = 0;
      for (const auto stock : cluster.stocks) profit += *control++ * returns[stock];
      compound(*wealth++, profit);
    }
  }
}

HWY_INLINE void grow_portfolio_experts(const Population& population, const RunState& run,
                                       std::span<const double> returns, Block* wealth) {
  std::size_t place = 0;
  for (const WindowLanes& windows : std::span{run.windows}.first(windows_at_work(population, run.bar))) {
    const Block* zbcrp = windows.zbcrp.data();
    const Block* anticor = windows.anticor.data();
    for (const ClusterMembers& cluster : population.clusters) {
      Lanes zbcrp_profit = 0;
      Lanes anticor_profit = 0;
      for (const auto stock : cluster.stocks) {
        zbcrp_profit += *zbcrp++ * returns[stock];
        anticor_profit += *anticor++ * returns[stock];
      }
      if (const auto& first = population.zbcrp_wealth) compound(wealth[*first + place], zbcrp_profit);
      if (const auto& first = population.anti_zbcrp_wealth) compound(wealth[*first + place], -zbcrp_profit);
      if (const auto& first = population.anticor_wealth) compound(wealth[*first + place], anticor_profit);
      ++place;
    }
  }
}

void grow_wealth(const Population& population, const RunState& run, std::span<const double> returns,
                 Block* wealth, Workspace& work) {
  grow_signal_experts(population, run.signals, returns, wealth, work);
  grow_score_experts(population, run.score_controls.data(), returns, wealth + population.score_wealth);
  grow_portfolio_experts(population, run, returns, wealth);
}

void update_portfolio_experts(const Population& population, RunState& run, Purpose purpose, Workspace& work) {
  const int t = run.bar;
  // Only Anticor remembers its earlier controls.
  if (purpose == Purpose::replay && !population.anticor_wealth) {
    run.sums_tainted_until = std::max(run.sums_tainted_until, t + 1);
    return;
  }
  for (std::size_t w = 0; w < windows_at_work(population, t); ++w) {
    const Windows& windows = population.windows[w];
    update_sums(population, run, windows, run.windows[w], work);
    if (population.anticor_wealth && t > 2 * windows.shortest)
      update_anticor(population, t, windows, run.windows[w], work);
    if (purpose == Purpose::decide && population.has_zbcrp())
      update_zbcrp(population, t, windows, run.windows[w], work);
  }
}

HWY_NOINLINE void update_wide_portfolio_experts(const Population& population, RunState& run,
                                                WideWorkspace& work) {
  const int t = run.bar;
  const int new_bars = t - std::exchange(run.last_decided_bar, t);
  const auto& lookbacks = population.settings.short_lookbacks;
  for (const ClusterMembers& cluster : population.clusters) {
    const StockRows returns =
        latest_returns(run, cluster, std::min(t - 1, 2 * lookbacks.back() + new_bars - 1), work);
    for (std::size_t window = 0; window < lookbacks.size(); ++window) {
      const int n = lookbacks[window];
      WindowLanes& lanes = run.windows[window / kLanes];
      if (t > n && population.has_zbcrp())
        update_wide_zbcrp(returns, n, population.settings.shrinkage,
                          {&lanes.zbcrp[cluster.offset], window % kLanes}, work);
      if (t > 2 * n && population.anticor_wealth)
        update_wide_anticor(returns, n, std::min(new_bars, t - 2 * n),
                            {&lanes.anticor[cluster.offset], window % kLanes}, work);
    }
  }
}

void update_experts(const Population& population, RunState& run, std::span<const BarLanes> bar,
                    Purpose purpose, Workspace& work) {
  const int t = run.bar;
  SignalControls& signals = run.signals;
  signals.signals_at_work = population.signals_at_work(t, signals.signals_at_work);
  for (std::size_t block = 0; block < bar.size(); ++block) {
    StockLanes& stocks = run.stocks[block];
    store(stocks.high[t], bar[block].high);
    store(stocks.low[t], bar[block].low);
    store(stocks.close[t], bar[block].close);
    store(stocks.returns[t], bar[block].returns);
    if (bits_of(abs(bar[block].returns) > kOutsizeReturn) != 0) {
      run.sums_tainted_until = t + 2 * population.settings.short_lookbacks.back();
    }
  }
  if (!population.is_wide) {
    update_portfolio_experts(population, run, purpose, work);
  } else if (purpose == Purpose::decide) {
    update_wide_portfolio_experts(population, run, work.wide);
  }
  // The signals come last, so that their shares are still in the cache for the mix and the next bar.
  for (std::size_t block = 0; block < bar.size(); ++block) {
    StockLanes& stocks = run.stocks[block];
    if (!population.settings.rules.empty()) update_indicators(population, stocks, t);
    if (signals.signals_at_work == 0) continue;
    call_signals(population, run, block, work);
    hold_calls(signals, block, work);
    if (purpose == Purpose::replay) continue;
    Block load;
    store(load, load_of(population.settings, stocks, t));
    std::memcpy(&signals.load[block * kLanes], load.lane, sizeof load.lane);
  }
  if (purpose == Purpose::decide) {
    share_out(population, signals, work);
    update_score_experts(population, run, work);
  }
}

HWY_INLINE double total_wealth(const Block* wealth, std::size_t blocks) {
  Lanes sums[4]{0, 0, 0, 0};  // Four, so that no addition waits for the one before.
  std::size_t block = 0;
  for (; block + 4 <= blocks; block += 4) {
    for (std::size_t i = 0; i < 4; ++i) sums[i] += wealth[block + i];
  }
  for (; block < blocks; ++block) sums[0] += wealth[block];
  return sum_of((sums[0] + sums[1]) + (sums[2] + sums[3]));
}

/// Whether neither `unit` of the mixture gives zeros. `leverage` is that of Σ (W - mean) h.
bool takes_a_position(const Population& population, const Block* wealth, double mean, double leverage) {
  const auto experts = static_cast<double>(population.wealth_slots.size());
  // Σ|W - mean| lies between the leverage and twice the total wealth, which nearly always settles it.
  if (leverage > std::max(1e-12, 2e-9 * mean) * experts) return true;
  Lanes distances = 0;
  for (const LaneBits occupied : population.occupied)
    distances = add_where(occupied, distances, abs(*wealth++ - mean));
  const double spread = sum_of(distances);
  return spread > 1e-12 * experts && leverage > 1e-9 * spread;
}

/// Adds eight experts' controls within one cluster, and moves `control` on to the next cluster's.
HWY_INLINE void mix_in(const ClusterMembers& cluster, const Lanes& weight, const Block*& control,
                       Block* mixed) {
  if (cluster.is_all()) {
    for (Block& sum : std::span{mixed, cluster.stocks.size()}) store(sum, sum + weight * *control++);
  } else {
    for (const auto stock : cluster.stocks) store(mixed[stock], mixed[stock] + weight * *control++);
  }
}

HWY_INLINE void mix_portfolio_experts(const Population& population, const RunState& run, const Block* wealth,
                                      double mean, Block* mixed) {
  const std::size_t windows = windows_at_work(population, run.bar);
  for (const auto& rule : kPortfolioRules) {
    if (!(population.*rule.wealth)) continue;
    std::size_t own = *(population.*rule.wealth);
    for (std::size_t w = 0; w < windows; ++w) {
      const Block* control = (run.windows[w].*rule.controls).data();
      for (const ClusterMembers& cluster : population.clusters) {
        const Lanes weight = only_where(flags_of(population.occupied[own]), rule.sign * (wealth[own] - mean));
        mix_in(cluster, weight, control, mixed);
        ++own;
      }
    }
  }
}

/// A lane without an expert has controls of 0.
HWY_INLINE void mix_score_experts(const Population& population, const Block* control, const Block* wealth,
                                  double mean, Block* mixed) {
  for (std::size_t block = 0; block < blocks_for(population.scores.size()); ++block) {
    for (const ClusterMembers& cluster : population.clusters)
      mix_in(cluster, *wealth++ - mean, control, mixed);
  }
}

void mix(const Population& population, const RunState& run, const Block* wealth, std::span<double> weights,
         Workspace& work) {
  const double mean =
      total_wealth(wealth, population.occupied.size()) / static_cast<double>(population.wealth_slots.size());
  Block* mixed = work.by_stock[0].data();
  mix_signal_experts(population, run.signals, wealth, mean, mixed, work);
  mix_portfolio_experts(population, run, wealth, mean, mixed);
  mix_score_experts(population, run.score_controls.data(), wealth + population.score_wealth, mean, mixed);
  Block* totals = work.by_stock[1].data();
  for (std::size_t block = 0; block < blocks_for(population.stocks()); ++block)
    store(totals[block], sums_of(mixed + block * kLanes));
  double cash = 0;
  double leverage = 0;
  for (std::size_t stock = 0; stock < population.stocks(); ++stock) {
    weights[stock] = values_in(totals)[stock];
    cash -= weights[stock];
    leverage += std::abs(weights[stock]);
  }
  weights.back() = cash;
  leverage += std::abs(cash);

  const double scale = takes_a_position(population, wealth, mean, leverage) ? 1 / leverage : 0;
  for (double& weight : weights) weight = weight * scale + 0.0;  // + 0.0 turns -0 into 0.
}
