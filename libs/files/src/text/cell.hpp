#pragma once

#include <algorithm>
#include <cstring>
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

/// As ==, but cells are too short for a call to memcmp to pay.
inline bool same_text(std::string_view a, std::string_view b) {
  constexpr std::size_t kWord = 8;
  const std::size_t size = a.size();
  if (size != b.size()) return false;
  if (size < kWord) return std::equal(a.begin(), a.end(), b.begin(), std::equal_to{});
  const auto same_word = [&](std::size_t at) { return std::memcmp(&a[at], &b[at], kWord) == 0; };
  for (std::size_t at = 0; at + kWord < size; at += kWord) {
    if (!same_word(at)) return false;
  }
  return same_word(size - kWord);
}

/// Without spaces of any kind, control characters or byte-order marks at either end.
std::string_view trimmed(std::string_view text);
std::string lower_case(std::string_view text);

/// Whether a cell is empty or says so, as `null` and `#N/A` do.
bool is_missing(std::string_view cell);

/// A cell for a message: in quotes, printable, and cut if it is long.
std::string shown(std::string_view cell);

}  // namespace indaba::files
