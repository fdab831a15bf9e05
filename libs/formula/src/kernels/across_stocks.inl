// Operations on all the stocks' latest values, of which the undefined are left out.

/// Up to so many stocks, comparing every pair is quicker than sorting.
constexpr std::size_t kFewStocks = 40;

/// Counts the values that lie under and over each lane's own.
struct Standing {
  HWY_INLINE void compare(const Lanes& own, const Lanes& other) {
    const Lanes lead = own - other;
    const Lanes tie = tolerance(own, other);
    margin += one_if(lead > tie) - one_if(-tie > lead);
  }
  /// (below + (equal + 1) / 2) / count, since the equal ones are those neither below nor above.
  HWY_INLINE Lanes rank_among(double count) const { return (margin + (count + 1)) * 0.5 / count; }

  Lanes margin;  ///< How many more are under than over.
};

void rank_stocks(const Task& task) {
  const Block* row = task.operands[0].ago(0);
  const std::span values{base::values_in(row), task.stocks};
  if (task.stocks > kFewStocks) {
    task.sorter->rank(values, base::values_in(task.result));
    return;
  }
  const auto count =
      static_cast<double>(std::ranges::count_if(values, [](double x) { return !std::isnan(x); }));
  for (std::size_t i = 0; i < task.blocks; ++i) {
    const Lanes own = row[i];
    Standing standing{0};
    for (const double other : values) standing.compare(own, other);
    store_result(task.result[i], if_defined(defined(own), standing.rank_among(count)));
  }
}

void across_stocks(const Task& task) {
  if (task.operation == Operation::rank) {
    rank_stocks(task);
    return;
  }
  const bool squared = task.operation == Operation::root_mean_square_across;
  const Block* row = task.operands[0].ago(0);
  Lanes totals = 0;
  Lanes counts = 0;
  for (std::size_t i = 0; i < task.blocks; ++i) {
    const Lanes x = row[i];
    const std::size_t stocks = std::min(task.stocks - i * kLanes, kLanes);
    const Flags counted = defined(x) && flags_of(static_cast<LaneBits>((1U << stocks) - 1));
    totals += only_where(counted, squared ? x * x : x);
    counts += one_if(counted);
  }
  const double total = sum_of(totals);
  const double mean = total / sum_of(counts);
  fill_result(task, task.operation == Operation::total_across ? total : squared ? std::sqrt(mean) : mean);
}
