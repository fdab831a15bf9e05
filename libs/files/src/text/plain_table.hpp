#pragma once

#include <string>
#include <vector>

#include "text/spelling.hpp"

namespace indaba::files {

/// The shape of a file with one header row, or none, and any columns.
struct PlainTable {
  enum class Holds { numbers, dates, nothing, other };

  struct Heading {
    std::string name;  ///< `1`, `2`, ... where the file gives none.
    Holds holds = Holds::other;
  };

  /// Judges by the first rows. Throws InputError if none holds a number.
  PlainTable(const Sheet& sheet, Notes& notes);

  std::vector<std::size_t> columns_holding(Holds holds) const;

  std::uint64_t first_line = 1;
  std::vector<Heading> columns;
};

}  // namespace indaba::files
