#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "config/data_settings.hpp"

namespace indaba::files {

struct Column {
  std::string name;  ///< As the header spells it; `1`, `2`, ... if there is no header.
  std::vector<double> values;
};

/// A column whose first rows are all blank.
struct LateStart {
  std::string name;
  std::uint64_t line = 0;  ///< Of its first number.
};

struct Table {
  std::vector<Column> columns;         ///< Those that hold numbers: finite, and equally many in each.
  std::vector<std::string> set_aside;  ///< The names of those that hold dates or text.
  std::vector<LateStart> late_starts;  ///< These are set aside too.
  std::vector<std::string> notes;      ///< What was inferred, one plain line each.
};

/// Reads columns of numbers from any kind of file that prices may come in. A cell that is missing or is not
/// a number, in a column of numbers, throws InputError naming its line. So does a row that is not in order of
/// date.
Table read_table(const std::filesystem::path& path, const config::DataSettings& settings);

}  // namespace indaba::files
