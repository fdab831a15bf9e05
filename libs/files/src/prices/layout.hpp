#pragma once

#include <optional>
#include <string>
#include <vector>

#include "prices/dialects.hpp"
#include "text/spelling.hpp"

namespace indaba::files {

using OptionalColumn = std::optional<std::size_t>;

/// The columns that one report is read from. Stocks that stand side by side have a series each.
struct Series {
  std::string symbol;  ///< Plain. Empty if a column gives it.
  std::size_t date = 0;
  OptionalColumn clock;
  OptionalColumn open;
  OptionalColumn high;
  OptionalColumn low;
  OptionalColumn close;  ///< Always there in a finished layout.
  OptionalColumn volume;
  OptionalColumn adjusted_close;  ///< The close itself, if there is no other.
  OptionalColumn split;
  OptionalColumn dividend;
};

/// Where things are in a file of prices.
struct Layout {
  std::uint64_t first_line = 1;
  std::size_t width = 0;
  HeadRow header;  ///< As written, and without cells if there is none.
  OptionalColumn symbol;
  OptionalColumn event;  ///< Tells trades from bids and asks.
  std::vector<Series> series;
  Dialect dialect;
  bool has_months = false;  ///< In place of dates.
  bool has_symbol_from_name = false;
  /// The date in the file's name, if the rows have only times of day. The series' `date` is then their clock.
  std::optional<Moment> only_day;

  /// Whether the header is that of the canonical intraday file, whose stamps are ends by definition.
  bool is_canonical() const;
  bool has_several_date_columns() const { return series.front().date != series.back().date; }
  SpelledColumns spelled_columns() const;
};

/// Empty if the file has no data rows. Throws InputError if it is not a file of prices.
std::optional<Layout> find_layout(const Sheet& sheet, const config::DataSettings& settings, Notes& notes);

}  // namespace indaba::files
