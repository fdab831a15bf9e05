#include "text/cell.hpp"

#include <array>

#include <fmt/core.h>

#include "base/text.hpp"

namespace indaba::files {
namespace {

// The no-break, narrow no-break and zero-width spaces, and the byte-order mark.
constexpr auto kWideBlanks =
    std::to_array<std::string_view>({"\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x8b", "\xef\xbb\xbf"});

constexpr auto kMissingWords = std::to_array<std::string_view>(
    {"null", "nan", "na", "n/a", "n.a.", "<na>", "nat", "none", "nil", "-", "--", ".", "\\n", "#na", "#nv"});

}  // namespace

std::string_view trimmed(std::string_view text) {
  if (!text.empty() && is_visible_ascii(text.front()) && is_visible_ascii(text.back())) return text;
  const auto is_blank = [](unsigned char byte) { return byte <= ' '; };
  for (std::size_t before = 0; before != text.size();) {
    before = text.size();
    while (!text.empty() && is_blank(text.front())) text.remove_prefix(1);
    while (!text.empty() && is_blank(text.back())) text.remove_suffix(1);
    for (const auto blank : kWideBlanks) {
      if (text.starts_with(blank)) text.remove_prefix(blank.size());
      if (text.ends_with(blank)) text.remove_suffix(blank.size());
    }
  }
  return text;
}

std::string lower_case(std::string_view text) {
  std::string lower{text};
  for (char& letter : lower) letter = is_letter(letter) ? static_cast<char>(letter | 0x20) : letter;
  return lower;
}

bool is_missing(std::string_view cell) {
  if (cell.empty()) return true;
  if (is_digit(cell.front())) return false;
  const std::string word = lower_case(cell);
  // Bloomberg gives a reason, as in "#N/A Field Not Applicable".
  return is_one_of(word, kMissingWords) || word.starts_with("#n/a");
}

std::string shown(std::string_view cell) {
  constexpr std::size_t kMostBytes = 40;
  return fmt::format("\"{}{}\"", base::printable(cell.substr(0, kMostBytes)),
                     cell.size() > kMostBytes ? "..." : "");
}

}  // namespace indaba::files
