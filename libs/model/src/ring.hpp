#pragma once

#include <bit>
#include <cstddef>
#include <vector>

#include "base/archive.hpp"
#include "base/block.hpp"

namespace indaba::model {

using base::Block;
using base::blocks_for;
using base::kLanes;
using base::LaneBits;
using base::values_in;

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
