#pragma once

#include <algorithm>
#include <span>
#include <string>
#include <string_view>

namespace indaba::files {

constexpr bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }
constexpr bool is_letter(char letter) { return (letter | 0x20) >= 'a' && (letter | 0x20) <= 'z'; }
constexpr bool is_visible_ascii(char letter) { return letter > ' ' && letter < '\x7f'; }

inline bool is_one_of(std::string_view word, std::span<const std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

/// Without spaces of any kind, control characters or byte-order marks at either end.
std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);

/// Whether a cell is empty or says so, as `null` and `#N/A` do.
bool is_missing(std::string_view cell);

/// A cell for a message: in quotes, printable, and cut if it is long.
std::string shown(std::string_view cell);

}  // namespace indaba::files
