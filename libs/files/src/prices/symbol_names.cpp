#include "prices/symbol_names.hpp"

#include <array>
#include <vector>

#include <fmt/core.h>

#include "base/text.hpp"
#include "files/limits.hpp"
#include "mend/symbol.hpp"
#include "prices/folder.hpp"
#include "text/column_names.hpp"

namespace indaba::files {
namespace {

constexpr auto kWordsAboutData = std::to_array<std::string_view>(
    {"historical", "historicaldata", "history",  "data",      "time",   "series",  "price",  "prices",
     "quotes",     "daily",          "intraday", "eod",       "bars",   "ticks",   "trades", "ohlc",
     "ohlcv",      "export",         "download", "copy",      "of",     "stock",   "equity", "yahoo",
     "iress",      "bloomberg",      "adjusted", "dividends", "splits", "actions", "min",    "minute"});

// JSE is a stock as well, so these go only if another word is left.
constexpr auto kExchangeWords = std::to_array<std::string_view>({"jse", "xjse", "nyse", "nasdaq", "dly"});

bool is_vendor_spelling(std::string_view text) {
  const std::string symbol = mend::plain_symbol(text);
  return symbol.size() + 1 < text.size() && symbol.find(' ') == std::string::npos;
}

/// A hyphen also ends a word, except before a share class, as in BRK-B.
std::vector<std::string_view> words_in(std::string_view name) {
  std::vector<std::string_view> words;
  std::size_t start = 0;
  for (std::size_t at = 0; at <= name.size(); ++at) {
    const char letter = at < name.size() ? name[at] : ' ';
    const bool before_class = at + 2 == name.size() && is_letter(name.back());
    if (std::string_view{" _()[],"}.find(letter) == std::string_view::npos && (letter != '-' || before_class))
      continue;
    if (at > start) words.push_back(name.substr(start, at - start));
    start = at + 1;
  }
  return words;
}

bool is_in_capitals(std::string_view word) { return mend::plain_symbol(word) == word; }

}  // namespace

std::optional<market::StockId> stock_id(const std::vector<std::string>& symbols, const std::string& symbol) {
  const auto place = std::ranges::lower_bound(symbols, symbol);
  if (place == symbols.end() || *place != symbol) return std::nullopt;
  return static_cast<market::StockId>(place - symbols.begin());
}

std::string symbol_in_file_name(const std::filesystem::path& path) {
  const std::string name = name_without_extensions(path);
  if (is_vendor_spelling(name) && name.find('_') == std::string::npos) return mend::plain_symbol(name);

  auto words = words_in(name);
  std::erase_if(words, [](std::string_view word) {
    return is_digit(word.front()) || is_one_of(lower_case(word), kWordsAboutData);
  });
  if (words.empty()) return base::printable(mend::plain_symbol(name));
  const auto is_exchange = [](std::string_view word) { return is_one_of(lower_case(word), kExchangeWords); };
  if (!std::ranges::all_of(words, is_exchange)) std::erase_if(words, is_exchange);
  auto word = std::ranges::find_if(words, is_vendor_spelling);
  if (word == words.end()) word = std::ranges::find_if(words, is_in_capitals);
  std::string symbol = mend::plain_symbol(word == words.end() ? words.front() : *word);
  // Investing.com names its files by Reuters code, which adds a J to the JSE's three letters.
  const bool by_reuters_code = name_key(name).find("historicaldata") != std::string::npos;
  if (by_reuters_code && symbol.size() == 4 && symbol.back() == 'J') symbol.pop_back();
  return base::printable(symbol);
}

std::string symbol_in_titles(std::span<const HeadRow> rows) {
  for (const auto& row : rows) {
    const ColumnName label = recognise_column(row.cell(0));
    std::string symbol = mend::plain_symbol(row.cell(1));
    const bool is_code =
        !symbol.empty() && symbol.find(' ') == std::string::npos && base::printable(symbol) == symbol;
    if (label.field == Field::symbol && label.rank < 2 && is_code) return symbol;
    const auto cell = std::ranges::find_if(row.cells, is_vendor_spelling);
    if (cell != row.cells.end()) return base::printable(mend::plain_symbol(*cell));
  }
  return {};
}

std::string symbol_in_cell(const RowReader& row, std::size_t column) {
  std::string_view cell = row.cell(column);
  // The mark that keeps a cell text in a spreadsheet.
  if (cell.starts_with('\'')) cell = trimmed(cell.substr(1));
  if (cell.empty() || cell.starts_with('#') || lower_case(cell) == "null") row.fail("the symbol is missing");
  if (cell.size() > kMaxSymbolBytes) {
    row.fail(fmt::format("the symbol {} is longer than the limit of {} bytes", shown(cell), kMaxSymbolBytes));
  }
  if (base::printable(cell) != cell) {
    row.fail(fmt::format("the symbol {} has a control character, or is not in UTF-8", shown(cell)));
  }
  return mend::plain_symbol(cell);
}

}  // namespace indaba::files
