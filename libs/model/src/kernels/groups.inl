// With a few dozen stocks, a loop's counting and addressing cost more than its arithmetic. So loops take
// their items in small groups of a size that the compiler knows, which it unrolls and keeps in registers.
// Each stage of a step is HWY_NOINLINE, so that it has the registers to itself.

#define INDABA_UNROLL _Pragma("GCC unroll 8")
#define INDABA_INLINED HWY_ATTR __attribute__((always_inline))  // For lambdas.

template <std::size_t kSize>
using GroupSize = std::integral_constant<std::size_t, kSize>;

/// Calls `work(GroupSize<n>{})`, where n is the lesser of `count` and kMost, and at least 1.
template <std::size_t kMost, class Work>
HWY_INLINE void with_size(std::size_t count, const Work& work) {
  if constexpr (kMost > 1) {
    if (count < kMost) return with_size<kMost - 1>(count, work);
  }
  work(GroupSize<kMost>{});
}

/// Calls `work(first, GroupSize<n>{})` for groups of kMost items in order, and then for one of those left.
template <std::size_t kMost, class Work>
HWY_INLINE void in_groups(std::size_t count, const Work& work) {
  for (std::size_t first = 0; first < count; first += kMost)
    with_size<kMost>(count - first, [&](auto size) INDABA_INLINED { work(first, size); });
}

/// A group's size, for registers that hold a whole block, half of one, or less.
constexpr std::size_t group_size(std::size_t whole, std::size_t half, std::size_t less) {
  return kParts == 1 ? whole : kParts == 2 ? half : less;
}
