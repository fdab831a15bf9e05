#include <map>
#include <ranges>

#include "mend/symbol.hpp"
#include "prices/heading.hpp"

namespace indaba::files {
namespace {

/// Sorts named columns into one series a symbol.
class SeriesBySymbol {
 public:
  void add(std::string_view spelling, ColumnName name, std::size_t column) {
    auto& [series, ranks] = stocks_[mend::plain_symbol(spelling)];
    const auto [rank, is_first] = ranks.try_emplace(name.field, name.rank);
    clash_ = clash_ || (!is_first && rank->second == name.rank);
    if (!is_first && rank->second < name.rank) return;
    rank->second = name.rank;
    column_for(series, name.field) = column;
  }

  /// From left to right. Empty unless each symbol has the same kind of close, and no field twice.
  std::vector<Series> series() const {
    std::vector<Series> all;
    for (const auto& [symbol, stock] : stocks_) {
      if (clash_ || symbol.empty() || !stock.series.close) return {};
      if (stock.ranks.at(Field::close) != stocks_.begin()->second.ranks.at(Field::close)) return {};
      all.emplace_back(stock.series).symbol = symbol;
    }
    std::ranges::sort(all, {}, &Series::close);
    return all;
  }

 private:
  struct Stock {
    Series series;
    std::map<Field, int> ranks;
  };

  std::map<std::string, Stock> stocks_;
  bool clash_ = false;
};

/// A merged cell is saved as its text followed by blanks, in either row.
std::vector<Series> series_under(const HeadRow& symbols, const HeadRow& header,
                                 const std::vector<ColumnName>& names) {
  SeriesBySymbol stocks;
  std::string_view symbol;
  ColumnName name;
  for (std::size_t column = 0; column < names.size(); ++column) {
    const bool has_symbol = !symbols.cell(column).empty();
    if (has_symbol) symbol = symbols.cell(column);
    if (!header.cell(column).empty() || !has_symbol) name = names[column];
    if (name.is_value()) stocks.add(symbol, name, column);
  }
  return stocks.series();
}

bool looks_like_symbol(std::string_view name) {
  constexpr std::size_t kLongestInSmallLetters = 4;
  constexpr std::size_t kLongest = 12;
  const std::string symbol = mend::plain_symbol(name);
  if (symbol.empty() || symbol.size() > kLongest || symbol.find(' ') != std::string::npos) return false;
  const bool has_digit = std::ranges::any_of(symbol, is_digit);
  return symbol == name || symbol.size() < name.size() || symbol.size() <= kLongestInSmallLetters ||
         has_digit;
}

}  // namespace

std::vector<Series> series_under_symbol_row(const Heading& heading, const std::vector<ColumnName>& names) {
  for (const auto& rows : {heading.below, heading.above}) {
    for (const auto& row : rows | std::views::reverse) {
      if (auto series = series_under(row, *heading.header, names); series.size() > 1) return series;
    }
  }
  return {};
}

std::vector<Series> series_with_joined_names(const HeadRow& header) {
  constexpr std::string_view kJoints = " ._";
  SeriesBySymbol stocks;
  for (std::size_t column = 0; column < header.cells.size(); ++column) {
    const std::string_view cell = header.cells[column];
    const auto take = [&](std::string_view field, std::string_view symbol) {
      const ColumnName name = recognise_column(field);
      const bool fits = name.is_value() && field.size() > 1 && looks_like_symbol(symbol);
      if (fits) stocks.add(symbol, name, column);
      return fits;
    };
    const std::size_t first = cell.find_first_of(kJoints);
    const std::size_t last = cell.find_last_of(kJoints);
    if (first == std::string_view::npos || name_key(cell).find("adjclose") != std::string::npos) continue;
    if (!take(cell.substr(last + 1), cell.substr(0, last)))
      take(cell.substr(0, first), cell.substr(first + 1));
  }
  auto series = stocks.series();
  // Alone, "Prev Close" is no stock called PREV.
  return series.size() == 1 && !series[0].open ? std::vector<Series>{} : series;
}

std::vector<Series> series_of_closes(const Heading& heading, const TimeColumns& times) {
  const auto names = names_in(*heading.header);
  SeriesBySymbol stocks;
  for (std::size_t column = 0; column < heading.header->width(); ++column) {
    const std::string& name = heading.header->cells[column];
    if (name.empty() || column == times.clock || std::ranges::count(times.dates, column) > 0) continue;
    // LOW is a stock, too.
    if (!looks_like_symbol(name) || (names[column].field != Field::none && name != "LOW")) return {};
    stocks.add(name, {Field::close}, column);
  }
  return stocks.series();
}

}  // namespace indaba::files
