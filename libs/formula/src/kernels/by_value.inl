// Operations on each stock's latest values. NaN stands for undefined, and every comparison with it is false.

constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();

HWY_INLINE Flags defined(const Lanes& x) { return x >= x; }  // NOLINT(misc-redundant-expression)
HWY_INLINE Lanes if_defined(const Flags& known, const Lanes& x) { return choose(known, x, kUndefined); }

/// Every result passes through here, so there is no infinity, and only one NaN and one zero.
HWY_INLINE void store_result(Block& block, const Lanes& x) {
  store(block, if_defined(std::numeric_limits<double>::max() >= abs(x), x + 0.0));
}

HWY_INLINE Lanes tolerance(const Lanes& a, const Lanes& b) { return kTie * max(abs(a), abs(b)); }
HWY_INLINE Flags is_equal(const Lanes& a, const Lanes& b) { return tolerance(a, b) >= abs(a - b); }
HWY_INLINE Flags is_less(const Lanes& a, const Lanes& b) { return b - a > tolerance(a, b); }
HWY_INLINE Flags is_true(const Lanes& x) { return abs(x) > 0; }
HWY_INLINE Lanes one_if(const Flags& flags) { return only_where(flags, 1); }

/// Rounding must not become a position.
HWY_INLINE Lanes difference(const Lanes& a, const Lanes& b) { return choose(is_equal(a, b), 0, a - b); }

/// The value of an operation that would not itself pass on an undefined operand.
HWY_INLINE Lanes of_both(const Lanes& a, const Lanes& b, const Lanes& x) {
  return if_defined(defined(a) && defined(b), x);
}

void fill_result(const Task& task, double value) {
  for (std::size_t i = 0; i < task.blocks; ++i) store_result(task.result[i], value);
}

/// Stores `expression` of a, b and c, the operands' latest values.
#define INDABA_FOR_EACH_BLOCK(expression)                                      \
  for (std::size_t i = 0; i < blocks; ++i) {                                   \
    [[maybe_unused]] const Block &a = first[i], &b = second[i], &c = third[i]; \
    store_result(result[i], expression);                                       \
  }                                                                            \
  return

HWY_INLINE Lanes log_of(const Block& x) {
  Block result;
  for (std::size_t i = 0; i < kLanes; ++i) result.lane[i] = x.lane[i] > 0 ? std::log(x.lane[i]) : kUndefined;
  return result;
}

HWY_INLINE Lanes exp_of(const Block& x) {
  Block result;
  for (std::size_t i = 0; i < kLanes; ++i) result.lane[i] = std::exp(x.lane[i]);
  return result;
}

HWY_INLINE Lanes power_of(const Block& x, const Block& exponent) {
  Block result;
  for (std::size_t i = 0; i < kLanes; ++i) result.lane[i] = std::pow(x.lane[i], exponent.lane[i]);
  return result;
}

void by_value(const Task& task) {
  const std::size_t blocks = task.blocks;
  const Block* first = task.operands[0].ago(0);
  const Block* second = task.operands[1].ring != nullptr ? task.operands[1].ago(0) : first;
  const Block* third = task.operands[2].ring != nullptr ? task.operands[2].ago(0) : first;
  Block* result = task.result;
  // clang-format off
  switch (task.operation) {
    case Operation::input:       INDABA_FOR_EACH_BLOCK(a);
    case Operation::negate:      INDABA_FOR_EACH_BLOCK(-Lanes{a});
    case Operation::abs:         INDABA_FOR_EACH_BLOCK(abs(a));
    case Operation::sign:        INDABA_FOR_EACH_BLOCK(if_defined(defined(a), one_if(Lanes{a} > 0) - one_if(0 > Lanes{a})));
    case Operation::log:         INDABA_FOR_EACH_BLOCK(log_of(a));
    case Operation::exp:         INDABA_FOR_EACH_BLOCK(exp_of(a));
    case Operation::sqrt:        INDABA_FOR_EACH_BLOCK(sqrt(a));
    case Operation::logical_not: INDABA_FOR_EACH_BLOCK(if_defined(defined(a), one_if(!is_true(a))));
    case Operation::add:         INDABA_FOR_EACH_BLOCK(difference(a, -Lanes{b}));
    case Operation::subtract:    INDABA_FOR_EACH_BLOCK(difference(a, b));
    case Operation::multiply:    INDABA_FOR_EACH_BLOCK(Lanes{a} * b);
    case Operation::divide:      INDABA_FOR_EACH_BLOCK(Lanes{a} / b);
    case Operation::power:       INDABA_FOR_EACH_BLOCK(of_both(a, b, power_of(a, b)));
    case Operation::min:         INDABA_FOR_EACH_BLOCK(of_both(a, b, min(a, b)));
    case Operation::max:         INDABA_FOR_EACH_BLOCK(of_both(a, b, max(a, b)));
    case Operation::less:        INDABA_FOR_EACH_BLOCK(of_both(a, b, one_if(is_less(a, b))));
    case Operation::at_most:     INDABA_FOR_EACH_BLOCK(of_both(a, b, one_if(!is_less(b, a))));
    case Operation::equal:       INDABA_FOR_EACH_BLOCK(of_both(a, b, one_if(is_equal(a, b))));
    case Operation::logical_and: INDABA_FOR_EACH_BLOCK(of_both(a, b, one_if(is_true(a) && is_true(b))));
    case Operation::logical_or:  INDABA_FOR_EACH_BLOCK(of_both(a, b, one_if(is_true(a) || is_true(b))));
    case Operation::choose:      INDABA_FOR_EACH_BLOCK(if_defined(defined(a), choose(is_true(a), b, c)));
    default:                     INDABA_ASSERT(is_by_value(task.operation));
  }
  // clang-format on
}

#undef INDABA_FOR_EACH_BLOCK
