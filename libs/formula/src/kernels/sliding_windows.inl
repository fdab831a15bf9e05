// Windows that cost the same whatever their length, and never subtract what leaves them, so that neither
// rounding nor an undefined value outlasts its stay.
//
// Time is cut into spans of d bars, and a window is the tail of one span and the head of the next. When a
// span ends, each of its tails is summarised, from the last bar backwards. The head grows by one bar a step.
//
// The span's last bar, the pivot, is in every one of those windows. Summaries that measure from it lose no
// precision to a large mean, and are exactly 0 for identical values.

/// A bar's operands, and the pivot's.
struct Sample {
  const Block& x;
  const Block& y;
  const Block& pivot_x;
  const Block& pivot_y;
};

template <std::size_t kFields>
struct Summary {
  Lanes field[kFields];
};

// A kind of window gives the summary of one bar, joins an older summary of so many bars to a newer one, and
// turns a whole window's summary into its value.

/// Keeps the rounding error beside the sum, so that values that cancel leave exactly 0 in any order.
struct SumWindow {
  using Part = Summary<2>;
  static HWY_INLINE Part of(const Sample& bar) { return {{bar.x, 0}}; }
  static HWY_INLINE Part join(const Part& older, double /*bars*/, const Part& newer) {
    const Lanes sum = older.field[0] + newer.field[0];
    const Lanes of_newer = sum - older.field[0];
    const Lanes error = (older.field[0] - (sum - of_newer)) + (newer.field[0] - of_newer);
    return {{sum, error + (older.field[1] + newer.field[1])}};
  }
  static HWY_INLINE Lanes value(const Part& all, const Sample& /*bar*/, double /*d*/) {
    return all.field[0] + all.field[1];
  }
};

template <Operation kOperation>
struct PlainWindow {
  using Part = Summary<1>;
  static HWY_INLINE Part of(const Sample& bar) { return {{bar.x}}; }
  static HWY_INLINE Part join(const Part& older, double /*bars*/, const Part& newer) {
    const Lanes& a = older.field[0];
    const Lanes& b = newer.field[0];
    if constexpr (kOperation == Operation::product) return {{a * b}};
    return {{of_both(a, b, kOperation == Operation::ts_min ? min(a, b) : max(a, b))}};
  }
  static HWY_INLINE Lanes value(const Part& all, const Sample& /*bar*/, double /*d*/) { return all.field[0]; }
};

/// The sum, and the sum with weights 1, 2, ...
struct DecayWindow {
  using Part = Summary<2>;
  static HWY_INLINE Part of(const Sample& bar) {
    const Lanes x = Lanes{bar.x} - bar.pivot_x;
    return {{x, x}};
  }
  static HWY_INLINE Part join(const Part& older, double bars, const Part& newer) {
    return {{older.field[0] + newer.field[0], older.field[1] + (newer.field[1] + bars * newer.field[0])}};
  }
  static HWY_INLINE Lanes value(const Part& all, const Sample& bar, double d) {
    return bar.pivot_x + all.field[1] / (d * (d + 1) / 2);
  }
};

template <std::size_t kFields>
struct AddingWindow {
  using Part = Summary<kFields>;
  static HWY_INLINE Part join(const Part& older, double /*bars*/, const Part& newer) {
    Part both;
#pragma GCC unroll 3
    for (std::size_t f = 0; f < kFields; ++f) both.field[f] = older.field[f] + newer.field[f];
    return both;
  }
};

/// The sums of x and of its square.
struct DeviationWindow : AddingWindow<2> {
  static HWY_INLINE Part of(const Sample& bar) {
    const Lanes x = Lanes{bar.x} - bar.pivot_x;
    return {{x, x * x}};
  }
  static HWY_INLINE Lanes value(const Part& all, const Sample& bar, double d) {
    const Lanes offset = all.field[0] * (1 / d);
    const Lanes deviation = sqrt(abs(all.field[1] - offset * all.field[0]) * (1 / (d - 1)));
    return choose(1e-7 * abs(bar.pivot_x + offset) >= deviation, 0, deviation);
  }
};

/// The sums of x, of y and of their product.
struct ComomentWindow : AddingWindow<3> {
  static HWY_INLINE Part of(const Sample& bar) {
    const Lanes x = Lanes{bar.x} - bar.pivot_x;
    const Lanes y = Lanes{bar.y} - bar.pivot_y;
    return {{x, y, x * y}};
  }
  static HWY_INLINE Lanes value(const Part& all, const Sample& /*bar*/, double d) {
    return (d * all.field[2] - all.field[0] * all.field[1]) / (d * (d - 1));
  }
};

template <class Window>
constexpr std::size_t kFieldsOf = sizeof(typename Window::Part) / sizeof(Lanes);

template <class Window>
HWY_INLINE typename Window::Part load_part(const Block* row, std::size_t block) {
  typename Window::Part part;
#pragma GCC unroll 3
  for (std::size_t f = 0; f < kFieldsOf<Window>; ++f) part.field[f] = row[block * kFieldsOf<Window> + f];
  return part;
}

template <std::size_t kFields>
HWY_INLINE void store_part(Block* row, std::size_t block, const Summary<kFields>& part) {
#pragma GCC unroll 3
  for (std::size_t f = 0; f < kFields; ++f) store(row[block * kFields + f], part.field[f]);
}

/// The node's memory has d rows of summaries: the head, then the tails that leave out 1, 2, ... bars.
template <class Window>
void slide(const Task& task) {
  const int d = task.window;
  const int head_bars = task.bar % d;
  const std::size_t blocks = task.blocks;
  const std::size_t row_size = blocks * kFieldsOf<Window>;
  const Rows& xs = task.operands[0];
  const Rows& ys = task.operands[task.operation == Operation::comoment ? 1 : 0];
  const Block* pivot_x = xs.ago(head_bars);
  const Block* pivot_y = ys.ago(head_bars);
  Block* head = task.memory;
  Block* result = task.result;

  if (head_bars == 0) {
    for (int ago = 0; ago < d; ++ago) {
      const Block* x = xs.ago(ago);
      const Block* y = ys.ago(ago);
      Block* tail = task.memory + (d - 1 - ago) * row_size;
      for (std::size_t i = 0; i < blocks; ++i) {
        const Sample bar{x[i], y[i], pivot_x[i], pivot_y[i]};
        auto part = Window::of(bar);
        if (ago > 0) part = Window::join(part, 1, load_part<Window>(tail + row_size, i));
        store_part(tail, i, part);
        if (ago == d - 1) store_result(result[i], Window::value(part, bar, d));
      }
    }
    return;
  }
  const Block* x = xs.ago(0);
  const Block* y = ys.ago(0);
  const Block* tail = task.memory + head_bars * row_size;
  for (std::size_t i = 0; i < blocks; ++i) {
    const Sample bar{x[i], y[i], pivot_x[i], pivot_y[i]};
    auto part = Window::of(bar);
    if (head_bars > 1) part = Window::join(load_part<Window>(head, i), head_bars - 1, part);
    store_part(head, i, part);
    const auto all = Window::join(load_part<Window>(tail, i), d - head_bars, part);
    store_result(result[i], Window::value(all, bar, d));
  }
}
