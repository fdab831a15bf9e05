#pragma once

#include <span>
#include <vector>

#include "prices/layout.hpp"
#include "text/column_names.hpp"

namespace indaba::files {

/// The first rows of a file, cut at the row that names the columns.
struct Heading {
  std::span<const HeadRow> above;
  const HeadRow* header = nullptr;
  std::span<const HeadRow> below;  ///< Further header rows: tickers, units.
  std::span<const HeadRow> data;

  /// The column's first cell that is not missing.
  std::string_view sample(std::size_t column) const;
};

/// What each of a row's cells names. Single letters count only together, as C and V are stocks too.
std::vector<ColumnName> names_in(const HeadRow& row);

/// The series' place for a price, the volume or an action.
OptionalColumn& column_for(Series& series, Field field);

struct TimeColumns {
  std::vector<std::size_t> dates;  ///< The best first, and the others from left to right.
  OptionalColumn clock;
};

/// Goes by the names and by what the columns hold.
TimeColumns find_time_columns(const Heading& heading);

/// Stocks side by side, with their symbols in another header row. Empty if that is not the layout.
std::vector<Series> series_under_symbol_row(const Heading& heading, const std::vector<ColumnName>& names);
/// The same, with names such as NPN.Close or Close_NPN.
std::vector<Series> series_with_joined_names(const HeadRow& header);
/// The same, with a column of closes under each symbol.
std::vector<Series> series_of_closes(const Heading& heading, const TimeColumns& times);
/// The same, whatever the columns are called.
std::vector<Series> series_of_named_closes(const Heading& heading, const TimeColumns& times);
/// Whether columns such as Naspers and Sasol hold what could only be the closes of different stocks.
bool are_closes_of_companies(const Heading& heading, const TimeColumns& times);

/// The layout of rows with no header, if they have the usual order.
std::optional<Layout> headerless_layout(std::span<const HeadRow> data, Notes& notes);

}  // namespace indaba::files
