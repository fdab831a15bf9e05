#include <array>
#include <cmath>
#include <map>
#include <ranges>

#include "base/text.hpp"
#include "files/limits.hpp"
#include "mend/symbol.hpp"
#include "prices/heading.hpp"

namespace indaba::files {
namespace {

/// Sorts named columns into one series a symbol.
class SeriesBySymbol {
 public:
  void add(std::string_view spelling, ColumnName name, std::size_t column) {
    auto& [series, ranks] = stocks_[mend::unmarked_symbol(spelling)];
    const auto [rank, is_first] = ranks.try_emplace(name.field, name.rank);
    clash_ = clash_ || (!is_first && rank->second == name.rank);
    if (name.is_adjusted_close()) series.adjusted_close = column;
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
  const std::string symbol = mend::unmarked_symbol(name);
  if (symbol.empty() || symbol.size() > kLongest || symbol.find(' ') != std::string::npos) return false;
  const bool has_digit = std::ranges::any_of(symbol, is_digit);
  return symbol == name || symbol.size() < name.size() || symbol.size() <= kLongestInSmallLetters ||
         has_digit;
}

std::vector<std::size_t> columns_beside_times(const Heading& heading, const TimeColumns& times) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < heading.header->width(); ++column) {
    const std::string& name = heading.header->cells[column];
    const bool is_time = column == times.clock || std::ranges::count(times.dates, column) > 0;
    if (!name.empty() && name != kIgnoredColumn && !is_time) columns.push_back(column);
  }
  return columns;
}

bool holds_text(const Heading& heading, std::size_t column) {
  return std::ranges::none_of(heading.data,
                              [column](const HeadRow& row) { return is_number(row.cell(column)); }) &&
         !heading.sample(column).empty();
}

/// Whether any word of a name is about prices, as in `Bid price`.
bool names_a_measure(std::string_view name) {
  constexpr auto kMeasures =
      std::to_array<std::string_view>({"bid", "ask", "mid", "value", "return", "returns", "change", "yield",
                                       "rate", "level", "amount", "nav"});
  for (std::size_t end = 0; !name.empty(); name.remove_prefix(std::min(end + 1, name.size()))) {
    end = std::min(name.find_first_of(" _"), name.size());
    const std::string_view word = name.substr(0, end);
    const bool is_field = word.size() > 1 && recognise_column(word).field != Field::none;
    if (is_field || is_one_of(name_key(word), kMeasures)) return true;
  }
  return false;
}

/// The share of the first rows in which two numbers are within a factor, of those that have both.
template <class One, class Other>
double share_within(double factor, std::size_t rows, One one, Other other) {
  double within = 0;
  double both = 0;
  for (std::size_t row = 0; row < rows; ++row) {
    const double ratio = one(row) / other(row);
    both += std::isnan(ratio) ? 0 : 1;
    within += ratio <= factor && ratio * factor >= 1 ? 1 : 0;
  }
  return within / both;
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
  for (const std::size_t column : columns_beside_times(heading, times)) {
    const std::string& name = heading.header->cells[column];
    // LOW is a stock, too.
    if (!looks_like_symbol(name) || (names[column].field != Field::none && name != "LOW")) return {};
  }
  return series_of_named_closes(heading, times);
}

std::vector<Series> series_of_named_closes(const Heading& heading, const TimeColumns& times) {
  SeriesBySymbol stocks;
  for (const std::size_t column : columns_beside_times(heading, times)) {
    const std::string& name = heading.header->cells[column];
    if (looks_like_symbol(name) || !holds_text(heading, column)) stocks.add(name, {Field::close}, column);
  }
  return stocks.series();
}

bool are_closes_of_companies(const Heading& heading, const TimeColumns& times) {
  constexpr double kDaysMoveFactor = 1.25;
  constexpr double kOneStockFactor = 1.05;
  // Among more columns than one stock has, two may be alike by chance.
  constexpr std::size_t kMostOfOneStock = 8;
  if (times.dates.empty()) return false;
  auto columns = columns_beside_times(heading, times);
  const auto cannot_be_a_company = [&heading](std::size_t column) {
    const std::string& name = heading.header->cells[column];
    return name.size() > kMaxSymbolBytes || base::printable(name) != name || names_a_measure(name);
  };
  if (std::ranges::any_of(columns, cannot_be_a_company)) return false;
  std::erase_if(columns, [&heading](std::size_t column) { return holds_text(heading, column); });
  const auto is_dated = [&times](const HeadRow& row) { return is_stamp(row.cell(times.dates.front())); };
  const auto rows =
      static_cast<std::size_t>(std::ranges::find_if_not(heading.data, is_dated) - heading.data.begin());
  const auto number_in = [&heading](std::size_t column, std::size_t rows_on = 0) {
    return [&heading, column, rows_on](std::size_t row) {
      const std::string_view cell = heading.data[row + rows_on].cell(column);
      return parse_number(cell, DecimalMark::point)
          .value_or(parse_number(cell, DecimalMark::comma).value_or(NAN));
    };
  };
  for (const std::size_t column : columns) {
    // Volumes and returns leap about.
    if (rows < 2 || share_within(kDaysMoveFactor, rows - 1, number_in(column), number_in(column, 1)) < 0.8)
      return false;
    const auto is_of_same_stock = [&](std::size_t other) {
      return other < column && share_within(kOneStockFactor, rows, number_in(column), number_in(other)) > 0.8;
    };
    if (columns.size() <= kMostOfOneStock && std::ranges::any_of(columns, is_of_same_stock)) return false;
  }
  return columns.size() > 1;
}

}  // namespace indaba::files
