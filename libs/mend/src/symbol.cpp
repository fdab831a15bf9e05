#include "mend/symbol.hpp"

#include <algorithm>
#include <array>
#include <cstdlib>
#include <memory>

#include <utf8proc.h>

namespace indaba::mend {
namespace {

// Longer marks come before those that they end with.
constexpr auto kExchangeSuffixes = std::to_array<std::string_view>(
    {" SJ EQUITY", " US EQUITY", " UN EQUITY", " UW EQUITY", "_SJ_EQUITY", "_US_EQUITY", " SJ", ":SJ", " US",
     "J.J", ".JO", ".JSE", ".XJSE", ".JNB", "-ZA", ".US"});
constexpr auto kExchangePrefixes = std::to_array<std::string_view>({"JSE:", "XJSE:", "NYSE:", "NASDAQ:"});

/// In capitals, with single spaces between words and none around them.
std::string tidied(std::string_view text) {
  std::string tidy;
  for (const char letter : text) {
    if (letter != ' ' && letter != '\t') {
      tidy += letter >= 'a' && letter <= 'z' ? static_cast<char>(letter - 'a' + 'A') : letter;
    } else if (!tidy.empty() && tidy.back() != ' ') {
      tidy += ' ';
    }
  }
  if (tidy.ends_with(' ')) tidy.pop_back();
  return tidy;
}

}  // namespace

std::string plain_symbol(std::string_view spelling) { return in_one_unicode_form(unmarked_symbol(spelling)); }

std::string in_one_unicode_form(std::string_view symbol) {
  if (std::ranges::all_of(symbol, [](unsigned char byte) { return byte < 0x80; })) return std::string{symbol};
  utf8proc_uint8_t* bytes = nullptr;
  const auto size = utf8proc_map_custom(
      reinterpret_cast<const utf8proc_uint8_t*>(symbol.data()), std::ssize(symbol), &bytes,
      static_cast<utf8proc_option_t>(UTF8PROC_STABLE | UTF8PROC_COMPOSE | UTF8PROC_COMPAT | UTF8PROC_IGNORE),
      [](utf8proc_int32_t letter, void* /*unused*/) { return utf8proc_toupper(letter); }, nullptr);
  const std::unique_ptr<utf8proc_uint8_t, void (*)(void*)> owner{bytes, &std::free};
  if (size <= 0) return std::string{symbol};
  // A no-break space, for one, may have hidden a vendor's mark.
  return unmarked_symbol({reinterpret_cast<const char*>(bytes), static_cast<std::size_t>(size)});
}

std::string unmarked_symbol(std::string_view spelling) {
  std::string symbol = tidied(spelling);
  for (const auto mark : kExchangeSuffixes) {
    if (symbol.size() > mark.size() && symbol.ends_with(mark)) {
      return tidied(std::string_view{symbol}.substr(0, symbol.size() - mark.size()));
    }
  }
  for (const auto mark : kExchangePrefixes) {
    if (symbol.size() > mark.size() && symbol.starts_with(mark)) return tidied(symbol.substr(mark.size()));
  }
  return symbol;
}

}  // namespace indaba::mend
