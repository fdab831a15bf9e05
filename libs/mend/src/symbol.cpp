#include "mend/symbol.hpp"

#include <array>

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

std::string plain_symbol(std::string_view spelling) {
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
