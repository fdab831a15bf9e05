#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

#include "text/cell.hpp"

namespace indaba::files {

enum class DecimalMark : char { point = '.', comma = ',' };

/// Reads any spelling: signs, brackets for a minus, currencies, thousands separators, exponents, `5.24M`
/// and `4.13%`. The result is finite, and is the double nearest to what is written.
std::optional<double> parse_spelled_number(std::string_view text, DecimalMark mark);

/// The same, and quick for plain digits with a decimal mark.
inline std::optional<double> parse_number(std::string_view text, DecimalMark mark) {
  // Up to 15 digits and their power of ten are both exact, so one division rounds correctly.
  static constexpr std::array<double, 16> kPowersOfTen{1e0, 1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                       1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  if (text.empty() || text.size() >= kPowersOfTen.size()) return parse_spelled_number(text, mark);
  std::int64_t digits = 0;
  std::size_t at = 0;
  const auto take_digits = [&] {
    for (; at < text.size() && is_digit(text[at]); ++at) digits = digits * 10 + (text[at] - '0');
  };
  take_digits();
  if (at == text.size()) return static_cast<double>(digits);
  if (at == 0 || text[at] != static_cast<char>(mark)) return parse_spelled_number(text, mark);
  const std::size_t decimals = text.size() - ++at;
  take_digits();
  if (at != text.size()) return parse_spelled_number(text, mark);
  return static_cast<double>(digits) / kPowersOfTen[decimals];
}

/// With either mark.
inline bool is_number(std::string_view text) {
  return parse_number(text, DecimalMark::point) || parse_number(text, DecimalMark::comma);
}

}  // namespace indaba::files
