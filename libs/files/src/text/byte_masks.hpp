#pragma once

#include <array>
#include <cstddef>
#include <cstdint>

#include <hwy/highway.h>

namespace indaba::files {

inline constexpr std::size_t kBlockBytes = 64;

/// One bit for each byte of a block, the first byte in the lowest. Finding a row's cells this way takes no
/// branch that depends on their lengths.
struct ByteMasks {
  std::uint64_t separators = 0;
  std::uint64_t unplain = 0;  ///< Spaces, control characters and all that is not ASCII.
};

/// Looks at kBlockBytes bytes.
inline ByteMasks masks_of(const char* block, char separator) {
  namespace hn = hwy::HWY_NAMESPACE;
  const hn::CappedTag<std::int8_t, 16> lanes;
  ByteMasks masks;
#pragma GCC unroll 4
  for (std::size_t at = 0; at < kBlockBytes; at += hn::Lanes(lanes)) {
    const auto bytes = hn::LoadU(lanes, reinterpret_cast<const std::int8_t*>(block + at));
    const auto bits = [lanes, at](auto matches) {
      std::array<std::uint8_t, 8> stored{};
      hn::StoreMaskBits(lanes, matches, stored.data());
      return (stored[0] | std::uint64_t{stored[1]} << 8) << at;
    };
    masks.separators |= bits(hn::Eq(bytes, hn::Set(lanes, static_cast<std::int8_t>(separator))));
    masks.unplain |= bits(hn::Lt(bytes, hn::Set(lanes, std::int8_t{'!'})));
  }
  return masks;
}

}  // namespace indaba::files
