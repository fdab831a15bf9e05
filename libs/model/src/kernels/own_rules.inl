// From users' formulas to calls and controls. A formula's value is NaN where it is undefined.

/// One block of stocks. A stock for which both formulas are true is held.
HWY_INLINE Calls own_calls(const FormulaRows& rows, std::size_t block) {
  const Flags buy = (rows.buy != nullptr ? abs(rows.buy[block]) : 0) > 0;
  const Flags sell = (rows.sell != nullptr ? abs(rows.sell[block]) : 0) > 0;
  return {buy && !sell, sell && !buy};
}

/// unit(demean(score), 0) within one cluster. The lanes are eight score rules.
HWY_INLINE void control_by_scores(const ClusterMembers& cluster, const Block* scores, Block* controls) {
  Lanes total = 0;
  Lanes count = 0;
  for (const auto stock : cluster.stocks) {
    const Flags defined = abs(scores[stock]) >= 0;
    total += only_where(defined, scores[stock]);
    count += only_where(defined, 1);
  }
  const Lanes mean = total / count;
  Lanes size = 0;
  Block* control = controls;
  for (const auto stock : cluster.stocks) {
    const Lanes lead = scores[stock] - mean;
    const Lanes demeaned = only_where(abs(lead) > kTie * max(abs(scores[stock]), abs(mean)), lead);
    store(*control++, demeaned);
    size += abs(demeaned);
  }
  const Flags holds = size > 0 && std::numeric_limits<double>::max() >= size;
  for (; controls != control; ++controls) store(*controls, only_where(holds, *controls / size));
}

HWY_NOINLINE void update_score_experts(const Population& population, RunState& run, Workspace& work) {
  Block* scores = work.by_stock[0].data();
  Block* controls = run.score_controls.data();
  for (std::size_t first = 0; first < population.scores.size(); first += kLanes) {
    const std::size_t lanes = std::min(population.scores.size() - first, kLanes);
    if (lanes < kLanes) std::fill_n(scores, population.stocks(), Block{});
    for (std::size_t lane = 0; lane < lanes; ++lane) {
      const double* values =
          base::values_in(work.formula_rows[population.scores[first + lane].variant].score);
      for (std::size_t stock = 0; stock < population.stocks(); ++stock)
        scores[stock].lane[lane] = values[stock];
    }
    for (const ClusterMembers& cluster : population.clusters) {
      control_by_scores(cluster, scores, controls);
      controls += cluster.stocks.size();
    }
  }
}
