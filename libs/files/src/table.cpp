#include "files/table.hpp"

#include <array>
#include <functional>
#include <utility>

#include <fmt/core.h>

#include "packed/tables_at.hpp"
#include "text/plain_table.hpp"

namespace indaba::files {
namespace {

using config::DateOrder;

/// Tells which way dates run, without needing to know their order of day and month.
class Direction {
 public:
  void see(const RowReader& row, std::size_t column) {
    const std::string_view cell = row.cell(column);
    bool is_date = is_stamp(cell);
    for (auto& reading : readings_) {
      const auto moment = Spelling{.date_order = reading.order, .has_months = true}.moment_in(cell);
      reading.readable = reading.readable && moment;
      if (moment) reading.see(*moment);
      is_date = is_date || moment;
    }
    if (!is_date) {
      row.fail(fmt::format("{} is not a date; a row that is no period, such as a mean, must be taken out",
                           shown(cell)));
    }
    if (any_reading(&Reading::has_turned) && !any_reading([](const Reading& r) { return !r.has_turned(); })) {
      row.fail(fmt::format("{} is out of order; sort the rows by date, and give each series a column",
                           shown(cell)));
    }
  }

  bool is_newest_first() const {
    return any_reading([](const Reading& r) { return r.falls && !r.rises; }) &&
           !any_reading([](const Reading& r) { return !r.falls; });
  }

 private:
  struct Reading {
    void see(const Moment& moment) {
      const Moment before = std::exchange(last, moment).value_or(moment);
      rises = rises || moment.ordinal() > before.ordinal();
      falls = falls || moment.ordinal() < before.ordinal();
      day_rises = day_rises || moment.date > before.date;
      day_falls = day_falls || moment.date < before.date;
    }
    /// By days, since a clock may go back an hour.
    bool has_turned() const { return day_rises && day_falls; }

    DateOrder order;
    bool readable = true;
    bool rises = false;
    bool falls = false;
    bool day_rises = false;
    bool day_falls = false;
    std::optional<Moment> last;
  };

  template <class Test>
  bool any_reading(Test test) const {
    return std::ranges::any_of(readings_,
                               [&](const Reading& r) { return r.readable && std::invoke(test, r); });
  }

  std::array<Reading, 3> readings_{{{DateOrder::dmy}, {DateOrder::mdy}, {DateOrder::ymd}}};
};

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

  Direction direction;
  auto blank = shape.columns_holding(PlainTable::Holds::nothing);
  for (RowReader row = sheet.rows_from(shape.first_line); row.next();) {
    if (is_footer(row)) {
      table.notes.push_back(fmt::format("line {} is a footer, not data", row.line()));
      continue;
    }
    row.require_width(shape.columns.size());
    if (!dates.empty()) direction.see(row, dates.front());
    find_late_starts(row, shape, blank, table);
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
