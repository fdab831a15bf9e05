#include "text/spelling.hpp"

#include <fmt/core.h>

#include "text/votes.hpp"

namespace indaba::files {

double Spelling::number(const RowReader& row, std::size_t column, std::string_view what) const {
  const std::string_view cell = row.cell(column);
  if (const auto value = parse_number(cell, decimal)) return *value;
  if (cell.empty()) row.fail(fmt::format("{} is empty", what));
  if (!is_number(cell)) row.fail(fmt::format("{} is {}, which is not a finite number", what, shown(cell)));
  row.fail(fmt::format("{} is {}, but the file's other numbers have a decimal {}", what, shown(cell),
                       decimal == DecimalMark::point ? "point" : "comma"));
}

std::optional<Moment> Spelling::moment_in(std::string_view cell) const {
  const auto stamp = parse_stamp(cell);
  if (!stamp || (stamp->order_unknown && date_order == config::DateOrder::infer)) return std::nullopt;
  if (stamp->is_month && !has_months) return std::nullopt;
  const auto date = stamp->date(date_order);
  return date ? std::optional{Moment{*date, stamp->clock}} : std::nullopt;
}

void Spelling::refuse_stamp(const RowReader& row, std::size_t column) const {
  const std::string_view cell = row.cell(column);
  if (cell.empty()) row.fail("the date is missing");
  if (!is_stamp(cell)) row.fail(fmt::format("{} is not a date or time", shown(cell)));
  if (parse_stamp(cell).value_or(Stamp{}).is_month) row.fail(fmt::format("{} has no day", shown(cell)));
  row.fail(
      fmt::format("{} does not have the order of day and month that the file's other dates or "
                  "data.date_order give",
                  shown(cell)));
}

Spelling infer_spelling(const Sheet& sheet, const SpelledColumns& columns,
                        const config::DataSettings& settings, Notes& notes) {
  DecimalVote decimal(sheet);
  DateOrderVote order(sheet, settings.date_order, columns.weekdays_only);
  const auto dates_settled = [&] { return columns.dates.empty() || order.settled(); };
  RowReader row = sheet.rows_from(columns.first_line);
  while (!(decimal.settled() && dates_settled()) && row.next()) {
    for (const auto column : columns.dates) order.see(row.cell(column), row.line());
    if (decimal.settled()) continue;
    for (const auto column : columns.numbers) decimal.see(row.cell(column), row.line());
    for (const auto column : columns.counts) decimal.see(row.cell(column), row.line(), true);
  }
  return {decimal.verdict(settings.decimal, notes), order.verdict(notes)};
}

}  // namespace indaba::files
