#pragma once

#include <cstddef>
#include <cstdint>

namespace indaba::base {

/// State is kept eight values side by side whatever the processor, so that neither its layout nor the order
/// of any sum depends on the instruction set.
inline constexpr std::size_t kLanes = 8;

struct alignas(64) Block {
  static constexpr std::size_t kArchivedBytes = 64;

  double lane[kLanes]{};
};

/// One bit for each lane of a block.
using LaneBits = std::uint8_t;

/// As many of those as fill a block's room.
struct alignas(64) BitBlock {
  static constexpr std::size_t kArchivedBytes = 64;

  std::uint64_t word[kLanes]{};
};

constexpr std::size_t bit_blocks_for(std::size_t masks) {
  return (masks + sizeof(BitBlock) - 1) / sizeof(BitBlock);
}
constexpr std::size_t blocks_for(std::size_t values) { return (values + kLanes - 1) / kLanes; }

/// A row of blocks as one row of numbers.
inline double* values_in(Block* row) { return reinterpret_cast<double*>(row); }
inline const double* values_in(const Block* row) { return reinterpret_cast<const double*>(row); }
inline LaneBits* bits_in(BitBlock* row) { return reinterpret_cast<LaneBits*>(row); }
inline const LaneBits* bits_in(const BitBlock* row) { return reinterpret_cast<const LaneBits*>(row); }

}  // namespace indaba::base
