#pragma once

#include <optional>
#include <string>
#include <vector>

#include "text/sheet.hpp"

namespace indaba::files {

/// What each column of a file of signals holds, judging by its header and first rows.
struct SignalColumns {
  struct Signal {
    std::size_t column = 0;
    std::string name;
  };

  /// Throws InputError if there is no header with a date and a signal.
  explicit SignalColumns(const Sheet& sheet);

  std::uint64_t first_line = 1;
  std::size_t width = 0;
  std::size_t stamp = 0;
  std::optional<std::size_t> clock;   ///< The time of day, if it is apart from the date.
  std::optional<std::size_t> symbol;  ///< Without one, the file's name is the symbol.
  std::vector<Signal> signals;
  std::vector<std::string> set_aside;  ///< Why each other column is not read.
};

}  // namespace indaba::files
