// Arithmetic on a Block at a time, in however many registers that takes. Every operation rounds as its scalar
// form does, which is why all instruction sets agree.

namespace hn = hwy::HWY_NAMESPACE;

using base::Block;
using base::kLanes;
using base::LaneBits;

using Tag = hn::CappedTag<double, kLanes>;
constexpr std::size_t kPartLanes = hn::MaxLanes(Tag{});
constexpr std::size_t kParts = kLanes / kPartLanes;

#define INDABA_EACH_PART _Pragma("GCC unroll 8") for (std::size_t p = 0; p < kParts; ++p)

struct Lanes {
  Lanes() = default;
  HWY_INLINE Lanes(double value) {
#pragma GCC unroll 8
    for (auto& each : part) each = hn::Set(Tag{}, value);
  }
  HWY_INLINE Lanes(const Block& block) {
    INDABA_EACH_PART part[p] = hn::Load(Tag{}, block.lane + p * kPartLanes);
  }

  hn::Vec<Tag> part[kParts];
};

/// A truth for each lane.
struct Flags {
  HWY_INLINE Flags() {}  // An implicit one would lack the target's attributes, which NEON's masks need.

  hn::Mask<Tag> part[kParts];
};

#define INDABA_LANEWISE(Result, signature, expression) \
  HWY_INLINE Result signature {                        \
    Result result;                                     \
    INDABA_EACH_PART result.part[p] = expression;      \
    return result;                                     \
  }

// clang-format off
INDABA_LANEWISE(Lanes, operator+(const Lanes& a, const Lanes& b), hn::Add(a.part[p], b.part[p]))
INDABA_LANEWISE(Lanes, operator-(const Lanes& a, const Lanes& b), hn::Sub(a.part[p], b.part[p]))
INDABA_LANEWISE(Lanes, operator*(const Lanes& a, const Lanes& b), hn::Mul(a.part[p], b.part[p]))
INDABA_LANEWISE(Lanes, operator/(const Lanes& a, const Lanes& b), hn::Div(a.part[p], b.part[p]))
INDABA_LANEWISE(Lanes, operator-(const Lanes& a), hn::Neg(a.part[p]))
INDABA_LANEWISE(Lanes, min(const Lanes& a, const Lanes& b), hn::Min(a.part[p], b.part[p]))
INDABA_LANEWISE(Lanes, max(const Lanes& a, const Lanes& b), hn::Max(a.part[p], b.part[p]))
INDABA_LANEWISE(Lanes, abs(const Lanes& a), hn::Abs(a.part[p]))
INDABA_LANEWISE(Lanes, with_sign_of(const Lanes& sign, const Lanes& size), hn::CopySignToAbs(size.part[p], sign.part[p]))
INDABA_LANEWISE(Lanes, sqrt(const Lanes& a), hn::Sqrt(a.part[p]))
INDABA_LANEWISE(Flags, operator>(const Lanes& a, const Lanes& b), hn::Gt(a.part[p], b.part[p]))
INDABA_LANEWISE(Flags, operator>=(const Lanes& a, const Lanes& b), hn::Ge(a.part[p], b.part[p]))
INDABA_LANEWISE(Flags, operator&&(const Flags& a, const Flags& b), hn::And(a.part[p], b.part[p]))
INDABA_LANEWISE(Flags, operator||(const Flags& a, const Flags& b), hn::Or(a.part[p], b.part[p]))
INDABA_LANEWISE(Flags, operator^(const Flags& a, const Flags& b), hn::Xor(a.part[p], b.part[p]))
INDABA_LANEWISE(Flags, operator!(const Flags& a), hn::Not(a.part[p]))
INDABA_LANEWISE(Lanes, choose(const Flags& f, const Lanes& yes, const Lanes& no), hn::IfThenElse(f.part[p], yes.part[p], no.part[p]))
INDABA_LANEWISE(Lanes, only_where(const Flags& f, const Lanes& a), hn::IfThenElseZero(f.part[p], a.part[p]))
// clang-format on

HWY_INLINE void operator+=(Lanes& a, const Lanes& b) { a = a + b; }
[[maybe_unused]] HWY_INLINE void operator-=(Lanes& a, const Lanes& b) { a = a - b; }

HWY_INLINE void store(Block& block, const Lanes& value) {
  INDABA_EACH_PART hn::Store(value.part[p], Tag{}, block.lane + p * kPartLanes);
}

[[maybe_unused]] HWY_INLINE LaneBits bits_of(const Flags& flags) {
  unsigned bits = 0;
  INDABA_EACH_PART {
    std::uint8_t bytes[8];
    hn::StoreMaskBits(Tag{}, flags.part[p], bytes);
    bits |= unsigned{bytes[0]} << p * kPartLanes;
  }
  return static_cast<LaneBits>(bits);
}

struct alignas(32) NibbleMasks {
  constexpr NibbleMasks() {
    for (unsigned i = 0; i < 64; ++i) row[i / 4][i % 4] = (i / 4 >> i % 4 & 1) != 0 ? ~std::uint64_t{0} : 0;
  }
  std::uint64_t row[16][4]{};
};
[[maybe_unused]] constexpr NibbleMasks kNibbleMasks;

HWY_INLINE Flags flags_of(const LaneBits& bits) {
  Flags flags;
#if HWY_TARGET == HWY_AVX3
  // With LoadMaskBits, GCC 12 takes a slower way through an integer register.
  asm("kmovb %1, %0" : "=k"(flags.part[0].raw) : "m"(bits));
#else
  // Without mask registers, looking a mask up beats computing it.
  INDABA_EACH_PART {
    const auto* row = kNibbleMasks.row[bits >> p * kPartLanes & 0xF];
    flags.part[p] = hn::MaskFromVec(hn::BitCast(Tag{}, hn::Load(hn::RebindToUnsigned<Tag>{}, row)));
  }
#endif
  return flags;
}

/// `sum + value` in the lanes of `bits`, in whichever form is quicker. They differ only if `sum` is -0.
[[maybe_unused]] HWY_INLINE Lanes add_where(const LaneBits& bits, const Lanes& sum, const Lanes& value) {
  if constexpr (kParts == 1) return choose(flags_of(bits), sum + value, sum);
  return sum + only_where(flags_of(bits), value);
}

HWY_INLINE double sum_of(const Lanes& lanes) {
  Block block;
  store(block, lanes);
  const double* x = block.lane;
  return ((x[0] + x[1]) + (x[2] + x[3])) + ((x[4] + x[5]) + (x[6] + x[7]));
}

/// Swaps the rows and columns of eight blocks.
[[maybe_unused]] HWY_INLINE void transpose(const Block* const (&rows)[kLanes], Block* columns) {
  for (std::size_t top = 0; top < kLanes; top += kPartLanes) {
    INDABA_EACH_PART {
      // A square of registers is transposed by dealing even and odd lanes apart, once for each bit of its
      // side.
      hn::Vec<Tag> square[kPartLanes];
      for (std::size_t i = 0; i < kPartLanes; ++i)
        square[i] = hn::Load(Tag{}, rows[top + i]->lane + p * kPartLanes);
#if HWY_TARGET != HWY_SCALAR
      constexpr std::size_t kHalf = kPartLanes / 2;
      for (std::size_t bit = 1; bit < kPartLanes; bit *= 2) {
        hn::Vec<Tag> dealt[kPartLanes];
        for (std::size_t i = 0; i < kHalf; ++i) {
          dealt[i] = hn::ConcatEven(Tag{}, square[2 * i + 1], square[2 * i]);
          dealt[kHalf + i] = hn::ConcatOdd(Tag{}, square[2 * i + 1], square[2 * i]);
        }
        for (std::size_t i = 0; i < kPartLanes; ++i) square[i] = dealt[i];
      }
#endif
      for (std::size_t i = 0; i < kPartLanes; ++i)
        hn::Store(square[i], Tag{}, columns[p * kPartLanes + i].lane + top);
    }
  }
}

/// The sum_of each of eight blocks.
[[maybe_unused]] HWY_INLINE Lanes sums_of(const Block* b) {
  Block x[kLanes];
  transpose({b, b + 1, b + 2, b + 3, b + 4, b + 5, b + 6, b + 7}, x);
  return ((x[0] + x[1]) + (x[2] + x[3])) + ((x[4] + x[5]) + (x[6] + x[7]));
}

using WordTag = hn::RebindToUnsigned<Tag>;

/// The same for the words of a BitBlock.
struct Words {
  Words() = default;
  HWY_INLINE Words(std::uint64_t value) {
#pragma GCC unroll 8
    for (auto& each : part) each = hn::Set(WordTag{}, value);
  }
  HWY_INLINE Words(const base::BitBlock& block) {
    INDABA_EACH_PART part[p] = hn::Load(WordTag{}, block.word + p * kPartLanes);
  }

  hn::Vec<WordTag> part[kParts];
};

// clang-format off
INDABA_LANEWISE(Words, operator&(const Words& a, const Words& b), hn::And(a.part[p], b.part[p]))
INDABA_LANEWISE(Words, operator|(const Words& a, const Words& b), hn::Or(a.part[p], b.part[p]))
INDABA_LANEWISE(Words, operator^(const Words& a, const Words& b), hn::Xor(a.part[p], b.part[p]))
INDABA_LANEWISE(Words, operator~(const Words& a), hn::Not(a.part[p]))
template <int kBits> INDABA_LANEWISE(Words, shifted_up(const Words& a), hn::ShiftLeft<kBits>(a.part[p]))
template <int kBits> INDABA_LANEWISE(Words, shifted_down(const Words& a), hn::ShiftRight<kBits>(a.part[p]))
// clang-format on

[[maybe_unused]] HWY_INLINE void store(base::BitBlock& block, const Words& value) {
  INDABA_EACH_PART hn::Store(value.part[p], WordTag{}, block.word + p * kPartLanes);
}

#undef INDABA_LANEWISE
#undef INDABA_EACH_PART
