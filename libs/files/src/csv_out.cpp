#include "files/csv_out.hpp"

#include <array>

#include <fmt/compile.h>

namespace indaba::files {

void append_number(std::string& out, double value) {
  if (value == 0) {
    out += '0';
    return;
  }
  std::array<char, 32> text;
  out.append(text.data(), fmt::format_to(text.data(), FMT_COMPILE("{}"), value));
}

void append_text(std::string& out, std::string_view text) {
  const bool quoted = text.find_first_of(",;\"\t\r\n") != std::string_view::npos || text.starts_with(' ') ||
                      text.ends_with(' ');
  if (quoted) out += '"';
  const auto first = text.find_first_not_of(' ');
  if (first != std::string_view::npos && text.find_first_of("=+-@\t\r") == first) out += '\'';
  for (const char letter : text) out.append(letter == '"' ? 2 : 1, letter);
  if (quoted) out += '"';
}

}  // namespace indaba::files
