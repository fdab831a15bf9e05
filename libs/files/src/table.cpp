#include "files/table.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "packed/tables_at.hpp"
#include "text/date_column.hpp"
#include "text/plain_table.hpp"

namespace indaba::files {
namespace {

/// Notes each of the `blank` columns that has its first number in this row, and forgets it.
void find_late_starts(const RowReader& row, const PlainTable& shape, std::vector<std::size_t>& blank,
                      Table& table) {
  std::erase_if(blank, [&](std::size_t column) {
    if (is_number(row.cell(column))) table.late_starts.push_back({shape.columns[column].name, row.line()});
    return !is_missing(row.cell(column));
  });
}

}  // namespace

Table read_table(const std::filesystem::path& path, const config::DataSettings& settings) {
  const Sheet sheet(only_table_at(path, settings));
  Table table;
  const PlainTable shape(sheet, table.notes);
  const auto numeric = shape.columns_holding(PlainTable::Holds::numbers);
  const auto dates = shape.columns_holding(PlainTable::Holds::dates);
  if (numeric.empty()) sheet.file().fail("has no column of numbers");

  std::vector<std::string> labels;
  for (const auto& [name, holds] : shape.columns) {
    if (holds != PlainTable::Holds::numbers) {
      table.set_aside.push_back(name);
      continue;
    }
    table.columns.push_back({name});
    labels.push_back(fmt::format("column {}", shown(name)));
  }
  const Spelling spelling =
      infer_spelling(sheet, {.first_line = shape.first_line, .numbers = numeric}, settings, table.notes);

  std::vector<DateColumn> date_columns(dates.begin(), dates.end());
  auto blank = shape.columns_holding(PlainTable::Holds::nothing);
  for (RowReader row = sheet.rows_from(shape.first_line); row.next();) {
    if (is_footer(row)) {
      table.notes.push_back(fmt::format("line {} is a footer, not data", row.line()));
      continue;
    }
    row.require_width(shape.columns.size());
    for (auto& column : date_columns) column.see(row);
    find_late_starts(row, shape, blank, table);
    for (std::size_t index = 0; index < numeric.size(); ++index) {
      table.columns[index].values.push_back(spelling.number(row, numeric[index], labels[index]));
    }
  }
  if (are_newest_first(date_columns, sheet.file())) {
    for (auto& column : table.columns) std::ranges::reverse(column.values);
    table.notes.emplace_back("rows are newest first");
  }
  return table;
}

}  // namespace indaba::files
