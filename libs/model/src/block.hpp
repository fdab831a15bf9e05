#pragma once

#include <bit>
#include <cstddef>
#include <cstdint>
#include <vector>

#include "base/archive.hpp"

namespace indaba::model {

/// State is kept eight values side by side whatever the processor, so that neither its layout nor the order
/// of any sum depends on the instruction set.
inline constexpr std::size_t kLanes = 8;

struct alignas(64) Block {
  static constexpr std::size_t kArchivedBytes = 64;

  double lane[kLanes]{};
};

/// One bit for each lane of a block.
using LaneBits = std::uint8_t;

constexpr std::size_t blocks_for(std::size_t values) { return (values + kLanes - 1) / kLanes; }

/// The place of (row, column) in a lower triangle stored row after row.
constexpr std::size_t triangle_index(std::size_t row, std::size_t column = 0) {
  return row * (row + 1) / 2 + column;
}

/// The latest values of a series, by bar number.
class Ring {
 public:
  explicit Ring(std::size_t length) : slots_(std::bit_ceil(length)), mask_(slots_.size() - 1) {}

  Block& operator[](int bar) { return slots_[bar & mask_]; }
  const Block& operator[](int bar) const { return slots_[bar & mask_]; }
  auto begin() { return slots_.begin(); }
  auto end() { return slots_.end(); }

  void archive(base::Archive& state) { state(slots_); }

 private:
  std::vector<Block> slots_;
  std::size_t mask_;
};

}  // namespace indaba::model
