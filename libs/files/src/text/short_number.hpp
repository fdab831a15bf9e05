#pragma once

#include <array>
#include <bit>
#include <cstdint>
#include <cstring>
#include <string_view>

#include "text/number.hpp"

namespace indaba::files {

/// Reads a cell of up to eight digits, or seven and a decimal mark, as one machine word and with no branch on
/// its length. Returns -1 for any other cell. Eight bytes from the cell's start must be readable.
inline double parse_short_number(std::string_view cell, DecimalMark mark) {
  static constexpr std::array<double, 8> kPowersOfTen{1e0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7};
  constexpr std::uint64_t kEachByte = 0x0101010101010101;
  constexpr std::uint64_t kTopBits = kEachByte << 7;
  if (std::endian::native != std::endian::little || cell.empty() || cell.size() > 8 || !is_digit(cell[0]))
    return -1;

  // One digit's value a byte, with the last in the top byte and zeros in front.
  std::uint64_t word = 0;
  std::memcpy(&word, cell.data(), sizeof word);
  word = (word ^ kEachByte * '0') << (64 - 8 * cell.size());

  // The digits before the first mark move up over it.
  const std::uint64_t unlike_mark = word ^ kEachByte * (static_cast<unsigned char>(mark) ^ '0');
  const std::uint64_t marks = (unlike_mark - kEachByte) & ~unlike_mark & kTopBits;
  const std::uint64_t through_mark = (marks ^ (marks - 1)) & -std::uint64_t{marks != 0};
  word = (word & ~through_mark) | (word << 8 & through_mark);
  const int decimals = 7 - std::countr_zero(marks | std::uint64_t{1} << 63) / 8;
  if ((((word + kEachByte * (0x80 - 10)) | word) & kTopBits) != 0) return -1;

  // Neighbours are joined into pairs, then fours, then all eight.
  word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
  word = (word * 10000 + (word >> 32)) & 0xffffffff;
  return static_cast<double>(static_cast<std::int64_t>(word)) / kPowersOfTen[decimals];
}

}  // namespace indaba::files
