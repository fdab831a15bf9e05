// Operations on each stock's own past.

void ema(const Task& task) {
  const double d = task.window;
  const Block* row = task.operands[0].ago(0);
  if (task.bar == 1) std::fill_n(task.memory, 3 * task.blocks, Block{});
  for (std::size_t i = 0; i < task.blocks; ++i) {
    Block& seen_before = task.memory[3 * i];
    // Until there are d values, `level` is the first of them, and `total` sums their distances from it.
    Block& level = task.memory[3 * i + 1];
    Block& total = task.memory[3 * i + 2];
    const Lanes x = row[i];
    const Flags known = defined(x);
    const Lanes seen = seen_before + one_if(known);
    const Lanes from = choose(seen > 1, level, x);
    const Lanes distances = total + only_where(known && d >= seen, x - from);
    const Lanes first = choose(seen >= d, from + distances / d, from);
    const Lanes next = choose(seen > d, d == 1 ? x : from + 2 / (d + 1) * (x - from), first);
    store(seen_before, seen);
    store(total, distances);
    store(level, choose(known, next, level));
    store_result(task.result[i], if_defined(known && seen >= d, next));
  }
}

/// A sum that is d times the latest value has just that value as its mean.
void mean_from_sum(const Task& task) {
  const double d = task.window;
  const Block* latest = task.operands[0].ago(0);
  const Block* sum = task.operands[1].ago(0);
  for (std::size_t i = 0; i < task.blocks; ++i) {
    const Flags level = 0 >= abs(Lanes{latest[i]} * d - sum[i]);
    store_result(task.result[i], choose(level, latest[i], Lanes{sum[i]} / d));
  }
}

/// Goes back in time, so that the oldest match is the one that stays.
void place_of(const Task& task) {
  const Rows rows = task.operands[0];
  const Block* wanted = task.operands[1].ago(0);
  for (std::size_t i = 0; i < task.blocks; ++i) {
    const Lanes target = wanted[i];
    Lanes place = kUndefined;
    for (int ago = 0; ago < task.window; ++ago) {
      place = choose(is_equal(rows.ago(ago)[i], target), task.window - ago, place);
    }
    store_result(task.result[i], place);
  }
}

void ts_rank(const Task& task) {
  const Rows rows = task.operands[0];
  for (std::size_t i = 0; i < task.blocks; ++i) {
    const Lanes own = rows.ago(0)[i];
    Flags whole = defined(own);
    Standing standing{0};
    for (int ago = 1; ago < task.window; ++ago) {
      const Lanes other = rows.ago(ago)[i];
      whole = whole && defined(other);
      standing.compare(own, other);
    }
    store_result(task.result[i], if_defined(whole, standing.rank_among(task.window)));
  }
}

void through_time(const Task& task) {
  const int bars_needed = task.operation == Operation::delay ? task.window + 1 : task.window;
  if (task.bar < bars_needed && task.operation != Operation::ema) {
    fill_result(task, kUndefined);
    return;
  }
  // clang-format off
  switch (task.operation) {
    case Operation::delay:         std::copy_n(task.operands[0].ago(task.window), task.blocks, task.result); break;
    case Operation::sum:           slide<SumWindow>(task); break;
    case Operation::mean_from_sum: mean_from_sum(task); break;
    case Operation::product:       slide<PlainWindow<Operation::product>>(task); break;
    case Operation::ema:           ema(task); break;
    case Operation::decay_linear:  slide<DecayWindow>(task); break;
    case Operation::stddev:        slide<DeviationWindow>(task); break;
    case Operation::comoment:      slide<ComomentWindow>(task); break;
    case Operation::ts_min:        slide<PlainWindow<Operation::ts_min>>(task); break;
    case Operation::ts_max:        slide<PlainWindow<Operation::ts_max>>(task); break;
    case Operation::place_of:      place_of(task); break;
    case Operation::ts_rank:       ts_rank(task); break;
    default:                       INDABA_ASSERT(task.operation >= Operation::delay);
  }
  // clang-format on
}

/// The memory that a node needs for each block of stocks.
[[maybe_unused]] std::size_t blocks_kept(const Node& node) {
  const auto d = static_cast<std::size_t>(node.window);
  // clang-format off
  switch (node.operation) {
    case Operation::ema:          return 3;
    case Operation::sum:          return d * kFieldsOf<SumWindow>;
    case Operation::decay_linear: return d * kFieldsOf<DecayWindow>;
    case Operation::stddev:       return d * kFieldsOf<DeviationWindow>;
    case Operation::comoment:     return d * kFieldsOf<ComomentWindow>;
    case Operation::product:
    case Operation::ts_min:
    case Operation::ts_max:       return d;
    default:                      return 0;
  }
  // clang-format on
}
