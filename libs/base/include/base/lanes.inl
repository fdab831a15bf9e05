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
constexpr NibbleMasks kNibbleMasks;

HWY_INLINE Flags flags_of(LaneBits bits) {
  Flags flags;
  INDABA_EACH_PART {
    if constexpr (kParts == 1) {
      flags.part[p] = hn::LoadMaskBits(Tag{}, &bits);
    } else {
      // Without mask registers, looking a mask up beats computing it.
      const auto* row = kNibbleMasks.row[bits >> p * kPartLanes & 0xF];
      flags.part[p] = hn::MaskFromVec(hn::BitCast(Tag{}, hn::Load(hn::RebindToUnsigned<Tag>{}, row)));
    }
  }
  return flags;
}

/// `sum + value` in the lanes of `bits`, in whichever form is quicker. They differ only if `sum` is -0.
[[maybe_unused]] HWY_INLINE Lanes add_where(LaneBits bits, const Lanes& sum, const Lanes& value) {
  if constexpr (kParts == 1) return choose(flags_of(bits), sum + value, sum);
  return sum + only_where(flags_of(bits), value);
}

HWY_INLINE double sum_of(const Lanes& lanes) {
  Block block;
  store(block, lanes);
  const double* x = block.lane;
  return ((x[0] + x[1]) + (x[2] + x[3])) + ((x[4] + x[5]) + (x[6] + x[7]));
}

#undef INDABA_LANEWISE
#undef INDABA_EACH_PART
