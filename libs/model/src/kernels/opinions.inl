// Each rule's opinion of each stock: the mean of its experts' controls on it.

/// Adds each stock's controls, over its load, to its rules' totals.
HWY_INLINE void total_signal_controls(const Population& population, const SignalControls& controls,
                                      double* totals) {
  const std::size_t rules = population.rule_names.size();
  for (std::size_t block = 0, blocks = blocks_for(controls.signals_at_work); block < blocks; ++block) {
    const Sides* shares = &controls.share[block * population.clusters.size()];
    const Holdings holdings = holdings_from(controls, block);
    const std::uint32_t* rule = &population.signal_rules[block * kLanes];
    for (const Cell& cell : population.cells) {
      SideLanes share[1];
      add_up(shares, cell.clusters, share);
      for (const auto stock : cell.stocks) {
        const auto [bought, sold] = holdings.of(stock);
        Block held;
        store(held, only_where(flags_of(*bought), share->bought) - only_where(flags_of(*sold), share->sold));
        for (std::size_t lane = 0; lane < kLanes; ++lane)
          totals[stock * rules + rule[lane]] += held.lane[lane];
      }
    }
  }
}

HWY_INLINE void total_portfolio_controls(const Population& population, const RunState& run,
                                         const PortfolioRule& rule, double* totals, Workspace& work) {
  Block* sums = work.by_stock[0].data();
  for (std::size_t stock = 0; stock < population.stocks(); ++stock) store(sums[stock], 0);
  std::size_t own = *(population.*rule.wealth);
  for (std::size_t w = 0; w < windows_at_work(population, run.bar); ++w) {
    const Block* control = (run.windows[w].*rule.controls).data();
    for (const ClusterMembers& cluster : population.clusters) {
      const LaneBits occupied = population.occupied[own++];
      for (const auto stock : cluster.stocks)
        store(sums[stock], sums[stock] + only_where(flags_of(occupied), *control++));
    }
  }
  const std::size_t rules = population.rule_names.size();
  const std::size_t place = population.place_of(rule.rule);
  for (std::size_t stock = 0; stock < population.stocks(); ++stock)
    totals[stock * rules + place] = rule.sign * sum_of(sums[stock]);
}

HWY_INLINE void total_score_controls(const Population& population, const Block* control, double* totals,
                                     Workspace& work) {
  const std::size_t rules = population.rule_names.size();
  Block* sums = work.by_stock[0].data();
  for (std::size_t first = 0; first < population.scores.size(); first += kLanes) {
    for (std::size_t stock = 0; stock < population.stocks(); ++stock) store(sums[stock], 0);
    for (const ClusterMembers& cluster : population.clusters) {
      for (const auto stock : cluster.stocks) store(sums[stock], sums[stock] + *control++);
    }
    for (std::size_t i = first; i < std::min(first + kLanes, population.scores.size()); ++i) {
      for (std::size_t stock = 0; stock < population.stocks(); ++stock)
        totals[stock * rules + population.scores[i].rule] += sums[stock].lane[i - first];
    }
  }
}

void find_opinions(const Population& population, const RunState& run, std::span<double> opinions,
                   Workspace& work) {
  const std::size_t rules = population.rule_names.size();
  std::ranges::fill(opinions, 0.0);
  total_signal_controls(population, run.signals, opinions.data());
  for (std::size_t stock = 0; stock < population.stocks(); ++stock) {
    for (double& opinion : opinions.subspan(stock * rules, rules)) opinion *= run.signals.load[stock];
  }
  total_score_controls(population, run.score_controls.data(), opinions.data(), work);
  for (const auto& rule : kPortfolioRules) {
    if (population.*rule.wealth) total_portfolio_controls(population, run, rule, opinions.data(), work);
  }
  for (std::size_t stock = 0; stock < population.stocks(); ++stock) {
    for (std::size_t rule = 0; rule < rules; ++rule)
      opinions[stock * rules + rule] *= population.shares_of_rule[rule];
  }
}
