#pragma once

#include <cstdint>
#include <string_view>

#include "text/cell.hpp"

namespace indaba::files {

/// Takes a short text apart from left to right.
class Scanner {
 public:
  explicit Scanner(std::string_view text) : rest_(text) {}

  std::string_view rest() const { return rest_; }
  bool done() const { return rest_.empty(); }

  /// Takes one character, if it is among `letters`.
  bool take(std::string_view letters) {
    if (done() || std::ranges::find(letters, rest_.front()) == letters.end()) return false;
    rest_.remove_prefix(1);
    return true;
  }

  template <class Predicate>
  std::string_view take_while(Predicate wanted) {
    const std::string_view taken{rest_.begin(), std::ranges::find_if_not(rest_, wanted)};
    rest_.remove_prefix(taken.size());
    return taken;
  }

  std::string_view digits() { return take_while(is_digit); }
  std::string_view letters() { return take_while(is_letter); }
  void skip_spaces() {
    take_while([](char letter) { return !is_visible_ascii(letter); });
  }

 private:
  std::string_view rest_;
};

/// Of at most nine digits.
constexpr int value_of(std::string_view digits) {
  int value = 0;
  for (const char digit : digits) value = value * 10 + (digit - '0');
  return value;
}

}  // namespace indaba::files
