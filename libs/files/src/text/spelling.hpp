#pragma once

#include <string>
#include <vector>

#include "config/data_settings.hpp"
#include "text/number.hpp"
#include "text/sheet.hpp"
#include "text/stamp.hpp"

namespace indaba::files {

/// What was inferred about a file, one plain line each.
using Notes = std::vector<std::string>;

/// How a file writes its numbers and dates.
struct Spelling {
  DecimalMark decimal = DecimalMark::point;
  config::DateOrder date_order = config::DateOrder::ymd;
  bool has_months = false;  ///< In place of dates.

  /// Fails the row if the cell is not a number. `what` names it in the message.
  double number(const RowReader& row, std::size_t column, std::string_view what) const;

  std::optional<Moment> moment_in(std::string_view cell) const;
  /// Fails the row with the reason why `moment_in` cannot read the cell.
  [[noreturn]] void refuse_stamp(const RowReader& row, std::size_t column) const;
};

/// The cells that show a file's spelling.
struct SpelledColumns {
  std::uint64_t first_line = 1;
  std::vector<std::size_t> dates;
  std::vector<std::size_t> numbers;
  std::vector<std::size_t> counts;  ///< Whole numbers, such as volumes.
  bool weekdays_only = false;       ///< An order of day and month that puts a row on a weekend is wrong.
};

/// Reads as much of the file as it takes, and says in `notes` what it inferred. If the whole file leaves a
/// doubt, throws InputError naming the key that settles it.
Spelling infer_spelling(const Sheet& sheet, const SpelledColumns& columns,
                        const config::DataSettings& settings, Notes& notes);

}  // namespace indaba::files
