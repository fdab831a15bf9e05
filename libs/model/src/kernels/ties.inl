// Comparisons that treat near-equal values as ties, so that rounding never decides a trade. A comparison is
// false if a value is NaN, which stands for undefined.

constexpr double kTie = 1e-9;
constexpr double kOscillatorScale = 100;

enum class When { never, before, now };

struct Tolerance {
  HWY_INLINE Tolerance(const Lanes& size) : above(size), below(-size) {}

  Lanes above;
  Lanes below;
};

/// A value with the tolerance of its bar. A comparison takes the tolerance of its later side.
template <When kWhen>
struct Level {
  Lanes value;
  Tolerance tolerance;
};

using Constant = Level<When::never>;
HWY_INLINE Constant level(double value) { return {value, Lanes{0}}; }

template <When kA, When kB>
HWY_INLINE const Tolerance& tolerance_of(const Level<kA>& a, const Level<kB>& b) {
  return kA >= kB ? a.tolerance : b.tolerance;
}

// All four take a - b, so that a rule's buy and sell share the subtraction.
template <When kA, When kB>
HWY_INLINE Flags operator>(const Level<kA>& a, const Level<kB>& b) {
  return a.value - b.value > tolerance_of(a, b).above;
}
template <When kA, When kB>
HWY_INLINE Flags operator>=(const Level<kA>& a, const Level<kB>& b) {
  return a.value - b.value >= tolerance_of(a, b).below;
}
template <When kA, When kB>
HWY_INLINE Flags operator<(const Level<kA>& a, const Level<kB>& b) {
  return tolerance_of(a, b).below > a.value - b.value;
}
template <When kA, When kB>
HWY_INLINE Flags operator<=(const Level<kA>& a, const Level<kB>& b) {
  return tolerance_of(a, b).above >= a.value - b.value;
}

/// What a signal rule says of eight stocks.
struct Calls {
  Flags buy;
  Flags sell;
};

/// x and x' of the rule table.
struct Series {
  Level<When::now> is;
  Level<When::before> was;
};

/// The tolerances of one kind of indicator at this bar and the one before.
struct Scale {
  Tolerance now;
  Tolerance before;
  int t;

  HWY_INLINE Level<When::now> operator()(const Lanes& is) const { return {is, now}; }
  HWY_INLINE Series operator()(const Lanes& is, const Lanes& was) const { return {{is, now}, {was, before}}; }
  HWY_INLINE Series operator()(const Line& line) const { return (*this)(line[t], line[t - 1]); }
};
