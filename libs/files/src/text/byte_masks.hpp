#pragma once

#include <cstddef>
#include <cstdint>

#ifdef __SSE2__
#include <emmintrin.h>
#endif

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
  ByteMasks masks;
#ifdef __SSE2__
#pragma GCC unroll 4
  for (std::size_t at = 0; at < kBlockBytes; at += 16) {
    const __m128i bytes = _mm_loadu_si128(reinterpret_cast<const __m128i*>(block + at));
    const auto bits = [at](__m128i matches) {
      return static_cast<std::uint64_t>(_mm_movemask_epi8(matches)) << at;
    };
    masks.separators |= bits(_mm_cmpeq_epi8(bytes, _mm_set1_epi8(separator)));
    masks.unplain |= bits(_mm_cmplt_epi8(bytes, _mm_set1_epi8('!')));
  }
#else
  for (std::size_t at = 0; at < kBlockBytes; ++at) {
    masks.separators |= std::uint64_t{block[at] == separator} << at;
    masks.unplain |= std::uint64_t{static_cast<signed char>(block[at]) < '!'} << at;
  }
#endif
  return masks;
}

}  // namespace indaba::files
