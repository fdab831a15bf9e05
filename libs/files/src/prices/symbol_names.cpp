#include "prices/symbol_names.hpp"

#include <array>
#include <set>
#include <vector>

#include <fmt/core.h>

#include "base/text.hpp"
#include "files/limits.hpp"
#include "mend/symbol.hpp"
#include "packed/tables_at.hpp"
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

// As charting sites and vendors put them before a symbol.
constexpr auto kExchangePrefixes = std::to_array<std::string_view>(
    {"amex", "arca",     "arcx", "asx",  "bats", "binance",  "bitstamp", "bme",  "bse",
     "cboe", "coinbase", "dly",  "epa",  "etr",  "euronext", "fra",      "fwb",  "fx",
     "hkex", "hkg",      "lon",  "lse",  "nse",  "nysearca", "oanda",    "otc",  "otcmkts",
     "sgx",  "six",      "tse",  "tsx",  "tvc",  "tyo",      "wiki",     "xase", "xasx",
     "xetr", "xlon",     "xnas", "xnys", "xtse"});
/// What spreadsheets call new books and sheets.
constexpr auto kDefaultNames = std::to_array<std::string_view>(
    {"book", "sheet", "worksheet", "workbook", "table", "blad", "tabelle", "feuil", "hoja", "untitled"});

bool is_vendor_spelling(std::string_view text) {
  const std::string symbol = mend::unmarked_symbol(text);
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

bool is_in_capitals(std::string_view word) { return mend::unmarked_symbol(word) == word; }

bool is_about_data(std::string_view word) {
  return is_digit(word.front()) || is_one_of(lower_case(word), kWordsAboutData);
}

/// The names that some sites give their downloads, or empty.
std::string_view symbol_by_site(std::string_view name) {
  // TradingView: "BATS_SPY, 1D" and "JSE_DLY_NPN, 5".
  const std::string_view chart = name.substr(0, name.find(", "));
  if (chart.size() < name.size() && chart.find('_') != std::string_view::npos && is_in_capitals(chart) &&
      chart.find(' ') == std::string_view::npos) {
    return chart.substr(chart.rfind('_') + 1);
  }
  // MarketWatch: "Download Data - STOCK_ZA_XJSE_NPN (1)".
  const bool has_country_and_exchange = std::ranges::count(name, '_') == 3 && is_in_capitals(name) &&
                                        (name.starts_with("STOCK_") || name.starts_with("FUND_")) &&
                                        name[name.find('_') + 3] == '_';
  if (has_country_and_exchange ||
      (name.starts_with("Download Data - ") && name.find('_') != std::string_view::npos)) {
    const std::string_view last = name.substr(name.rfind('_') + 1);
    return last.substr(0, last.find(' '));
  }
  // Investing.com gives the company's name.
  for (const std::string_view mark : {" Stock Price History", " Share Price History", " Historical Data"}) {
    const std::string_view company = name.substr(0, name.find(mark));
    const bool is_code = company.find(' ') == std::string_view::npos || company.ends_with(')');
    if (company.size() < name.size() && !is_code && company.size() <= kMaxSymbolBytes) return company;
  }
  return {};
}

/// The symbol in `BATS_SPY`, `LSE:VOD` or `TSE_7203`, or empty. ASX is a stock too, as in `ASX_daily`.
std::string_view symbol_after_exchange(std::string_view name) {
  std::string_view symbol;
  for (std::string_view rest = name;;) {
    const std::size_t joint = rest.find_first_of("_-: ");
    if (joint == std::string_view::npos || !is_one_of(lower_case(rest.substr(0, joint)), kExchangePrefixes))
      return symbol;
    const bool is_capital = is_in_capitals(rest.substr(0, joint));
    rest.remove_prefix(joint + 1);
    const auto words = words_in(rest);
    if (words.empty()) return symbol;
    // Tokyo's and Hong Kong's codes are numbers, but so are years.
    const bool is_number_code = words.size() == 1 && words[0].size() <= 6 && !words[0].starts_with("20") &&
                                std::ranges::all_of(words[0], is_digit);
    if (!is_number_code && (is_about_data(words[0]) || is_in_capitals(words[0]) != is_capital)) return symbol;
    symbol = words[0];
  }
}

/// A name such as BRK_A, or empty. Later letters stand for a period, as in NPN_D.
std::string_view symbol_with_class(std::string_view name) {
  const std::size_t joint = name.find_first_of("_ ");
  const bool has_class = name.ends_with("_A") || name.ends_with("_B") || name.ends_with("_C");
  return has_class && joint > 0 && joint + 2 == name.size() && is_in_capitals(name) ? name : "";
}

std::string symbol_in_text(const std::string& name, bool first_edition) {
  if (is_vendor_spelling(name) && name.find('_') == std::string::npos) return mend::unmarked_symbol(name);
  for (const std::string_view symbol :
       {symbol_by_site(name), symbol_after_exchange(name), symbol_with_class(name)}) {
    if (!symbol.empty() && !first_edition) return mend::unmarked_symbol(symbol);
  }
  auto words = words_in(name);
  std::erase_if(words, is_about_data);
  if (words.empty()) return mend::unmarked_symbol(name);
  const auto is_exchange = [](std::string_view word) { return is_one_of(lower_case(word), kExchangeWords); };
  if (!std::ranges::all_of(words, is_exchange)) std::erase_if(words, is_exchange);
  auto word = std::ranges::find_if(words, is_vendor_spelling);
  if (word == words.end()) word = std::ranges::find_if(words, is_in_capitals);
  std::string symbol = mend::unmarked_symbol(word == words.end() ? words.front() : *word);
  // Investing.com names its files by Reuters code, which adds a J to the JSE's three letters.
  const bool by_reuters_code = name_key(name).find("historicaldata") != std::string::npos;
  if (by_reuters_code && symbol.size() == 4 && symbol.back() == 'J') symbol.pop_back();
  return symbol;
}

bool names_no_stock(std::string_view name) {
  return std::ranges::all_of(words_in(name), [](std::string_view word) {
    const std::string_view letters{word.begin(), std::ranges::find_if(word, is_digit)};
    return is_about_data(word) || is_one_of(lower_case(letters), kDefaultNames);
  });
}

/// Within a zip archive, a file such as NPN/daily.csv is known by the nearest folder that may name a stock.
std::string name_of_file_or_folder(const std::filesystem::path& path) {
  std::string folder_name;
  bool is_in_archive = false;
  for (const auto& folder : path.parent_path()) {
    if (is_in_archive && !names_no_stock(folder.native())) folder_name = folder;
    is_in_archive = is_in_archive || lower_case(folder.extension().native()) == ".zip";
  }
  return is_named_for_its_data(path) && !folder_name.empty() ? folder_name : name_without_extensions(path);
}

/// A sheet's name or its book's, whichever is likelier to name a stock.
std::string telling_name(const InputFile& file) {
  if (!file.tab()) return name_of_file_or_folder(file.path());
  const InputFile::Tab& tab = *file.tab();
  const std::string book = name_of_file_or_folder(tab.book);
  const bool is_one_of_stocks = tab.has_siblings && (is_in_capitals(tab.name) || !is_in_capitals(book));
  return !names_no_stock(tab.name) && (names_no_stock(book) || is_one_of_stocks) ? tab.name : book;
}

/// 2018-03-16, 2018_03_16 or 20180316 at the start of `text`.
std::optional<market::Date> date_starting(std::string_view text) {
  const bool is_packed = text.size() >= 8 && std::ranges::all_of(text.substr(0, 8), is_digit);
  const std::size_t size = is_packed ? 8 : 10;
  if (text.size() < size || (text.size() > size && is_digit(text[size]))) return std::nullopt;
  if (!is_packed && (text[4] != text[7] || std::string_view{"-_."}.find(text[4]) == std::string_view::npos))
    return std::nullopt;
  return market::parse_date(fmt::format("{}-{}-{}", text.substr(0, 4), text.substr(is_packed ? 4 : 5, 2),
                                        text.substr(size - 2, 2)));
}

}  // namespace

bool is_named_for_its_data(const std::filesystem::path& path) {
  // 7203 and TIME are stocks.
  const std::string name = name_without_extensions(path);
  return names_no_stock(name) && !is_in_capitals(name) && std::ranges::none_of(name, is_digit);
}

std::optional<market::StockId> stock_id(const std::vector<std::string>& symbols, const std::string& symbol) {
  const auto place = std::ranges::lower_bound(symbols, symbol);
  if (place == symbols.end() || *place != symbol) return std::nullopt;
  return static_cast<market::StockId>(place - symbols.begin());
}

std::string in_edition(const std::string& symbol, const config::DataSettings& settings) {
  return settings.is_first_edition() ? symbol : mend::in_one_unicode_form(symbol);
}

std::string symbol_in_name(const InputFile& file, const config::DataSettings& settings) {
  return base::printable(
      in_edition(symbol_in_text(telling_name(file), settings.is_first_edition()), settings));
}

std::optional<Moment> day_in_name(const InputFile& file) {
  std::string name = name_without_extensions(file.path());
  std::set<market::Date> dates;
  for (std::size_t at = 0; at < name.size(); ++at) {
    if (at > 0 && is_digit(name[at - 1])) continue;
    if (const auto date = date_starting(std::string_view{name}.substr(at))) dates.insert(*date);
  }
  if (dates.size() != 1) return std::nullopt;
  // IRESS ends a name with the time of the export, as in 2018-03-16T18_00_00+02_00.
  constexpr std::size_t kTimeSize = 25;
  std::ranges::replace(name, '_', ':');
  const auto offset = market::utc_offset_in(name.substr(name.size() - std::min(name.size(), kTimeSize)));
  return Moment{*dates.begin(), Clock{.utc_offset = offset}};
}

std::string symbol_in_titles(std::span<const HeadRow> rows) {
  for (const auto& row : rows) {
    const ColumnName label = recognise_column(row.cell(0));
    std::string symbol = mend::unmarked_symbol(row.cell(1));
    const bool is_code =
        !symbol.empty() && symbol.find(' ') == std::string::npos && base::printable(symbol) == symbol;
    if (label.field == Field::symbol && label.rank < 2 && is_code) return symbol;
    const auto cell = std::ranges::find_if(row.cells, is_vendor_spelling);
    if (cell != row.cells.end()) return base::printable(mend::unmarked_symbol(*cell));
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
  return mend::unmarked_symbol(cell);
}

}  // namespace indaba::files
