#pragma once

#include <bit>
#include <cstddef>
#include <vector>

#include "base/archive.hpp"
#include "base/block.hpp"

namespace indaba::model {

using base::bit_blocks_for;
using base::BitBlock;
using base::bits_in;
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
  explicit Ring(std::size_t length) : slots_(std::bit_ceil(length)), mask_((slots_.size() - 1) * kLanes) {}

  Block& operator[](int bar) { return *reinterpret_cast<Block*>(values_in(slots_.data()) + place_of(bar)); }
  const Block& operator[](int bar) const {
    return *reinterpret_cast<const Block*>(values_in(slots_.data()) + place_of(bar));
  }
  auto begin() { return slots_.begin(); }
  auto end() { return slots_.end(); }

  void archive(base::Archive& state) { state(slots_); }

 private:
  /// In numbers rather than blocks, since a processor scales an index by 8 for nothing but not by 64.
  std::size_t place_of(int bar) const { return static_cast<std::size_t>(bar) * kLanes & mask_; }

  std::vector<Block> slots_;
  std::size_t mask_;
};

}  // namespace indaba::model
