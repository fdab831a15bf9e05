#include "files/table.hpp"

#include <array>

#include <fmt/core.h>

#include "packed/tables_at.hpp"
#include "text/plain_table.hpp"

namespace indaba::files {
namespace {

using config::DateOrder;

/// Tells whether dates run backwards, without needing to know their order of day and month.
class Direction {
 public:
  void see(std::string_view cell) {
    for (auto& reading : readings_) {
      const auto moment = Spelling{.date_order = reading.order, .has_months = true}.moment_in(cell);
      reading.readable = reading.readable && moment;
      if (!moment) continue;
      const std::int64_t ordinal = moment->ordinal();
      reading.rises = reading.rises || ordinal > reading.last.value_or(ordinal);
      reading.falls = reading.falls || ordinal < reading.last.value_or(ordinal);
      reading.last = ordinal;
    }
  }

  bool is_newest_first() const {
    return std::ranges::any_of(readings_,
                               [](const Reading& r) { return r.readable && r.falls && !r.rises; }) &&
           std::ranges::none_of(readings_, [](const Reading& r) { return r.readable && !r.falls; });
  }

 private:
  struct Reading {
    DateOrder order;
    bool readable = true;
    bool rises = false;
    bool falls = false;
    std::optional<std::int64_t> last;
  };

  std::array<Reading, 3> readings_{{{DateOrder::dmy}, {DateOrder::mdy}, {DateOrder::ymd}}};
};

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

  Direction direction;
  for (RowReader row = sheet.rows_from(shape.first_line); row.next();) {
    if (is_footer(row)) {
      table.notes.push_back(fmt::format("line {} is a footer, not data", row.line()));
      continue;
    }
    row.require_width(shape.columns.size());
    if (!dates.empty()) direction.see(row.cell(dates.front()));
    for (std::size_t index = 0; index < numeric.size(); ++index) {
      table.columns[index].values.push_back(spelling.number(row, numeric[index], labels[index]));
    }
  }
  if (direction.is_newest_first()) {
    for (auto& column : table.columns) std::ranges::reverse(column.values);
    table.notes.emplace_back("rows are newest first");
  }
  return table;
}

}  // namespace indaba::files
