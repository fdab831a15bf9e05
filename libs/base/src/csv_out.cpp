#include "base/csv_out.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstring>

#include <dragonbox/dragonbox.h>
#include <fmt/core.h>

#include "base/text.hpp"

namespace indaba::base {
namespace {

/// Writes eight digits at once, by splitting the number in halves within one 64-bit word three times over.
[[gnu::always_inline]] inline void put_eight_digits(char* text, std::uint64_t number) {
  std::uint64_t parts = number / 10'000 | (number % 10'000) << 32;
  const std::uint64_t hundreds = (parts * 10'486 >> 20) & 0x0000'007F'0000'007F;
  parts = hundreds | (parts - 100 * hundreds) << 16;
  const std::uint64_t tens = (parts * 103 >> 10) & 0x000F'000F'000F'000F;
  parts = (tens | (parts - 10 * tens) << 8) + 0x3030'3030'3030'3030;
  std::memcpy(text, &parts, sizeof parts);
}

}  // namespace

// It spells as fmt does, but sooner: a backtest writes some sixty numbers a step.
void append_number(std::string& out, double value) {
  const double size = std::abs(value);
  if (size == 0) {
    out += '0';
    return;
  }
  if (size < 1e-4 || size >= 1e16 || std::isnan(size)) {
    fmt::format_to(std::back_inserter(out), "{}", value);
    return;
  }
  const auto decimal = jkj::dragonbox::to_decimal(size);
  constexpr std::uint64_t kEightDigits = 100'000'000;
  // The digits end in the middle of a field of zeros, which supplies those before and after them.
  std::array<char, 96> field;
  std::memset(field.data(), '0', 64);
  char* const digits_end = &field[32];
  digits_end[-17] = static_cast<char>('0' + decimal.significand / kEightDigits / kEightDigits);
  put_eight_digits(digits_end - 16, decimal.significand / kEightDigits % kEightDigits);
  put_eight_digits(digits_end - 8, decimal.significand % kEightDigits);

  char* const point = digits_end + decimal.exponent;
  char* first = std::min(digits_end - 17, point - 1);
  while (*first == '0' && first < point - 1) ++first;
  char* last = point;
  if (decimal.exponent < 0) {
    std::memmove(point + 1, point, 32);
    *point = '.';
    last = digits_end + 1;
  }
  first[-1] = '-';
  first -= value < 0 ? 1 : 0;
  out.append(first, last - first);
}

void append_text(std::string& out, std::string_view text) {
  if (std::ranges::all_of(text, [](char letter) {
        return (letter >= 'A' && letter <= 'z') || (letter >= '0' && letter <= '9');
      })) {
    out += text;
    return;
  }
  const bool quoted = text.find_first_of(",;\"\t\r\n") != std::string_view::npos || text.starts_with(' ') ||
                      text.ends_with(' ');
  if (quoted) out += '"';
  const auto first = text.find_first_not_of(' ');
  if (first != std::string_view::npos && text.find_first_of("=+-@\t\r") == first) out += '\'';
  for (std::size_t end = 0; !text.empty(); text.remove_prefix(std::min(end + 1, text.size()))) {
    end = std::min(text.find_first_of("\t\r\n\""), text.size());
    out += printable(text.substr(0, end));
    if (end < text.size()) out.append(text[end] == '"' ? 2 : 1, text[end]);
  }
  if (quoted) out += '"';
}

}  // namespace indaba::base
