#include "text/plain_table.hpp"

#include <map>
#include <ranges>

#include <fmt/core.h>

#include "text/column_names.hpp"
#include "text/scanner.hpp"

namespace indaba::files {
namespace {

using Rows = std::span<const HeadRow>;

bool has_number(const HeadRow& row) { return std::ranges::any_of(row.cells, is_number); }

/// Of the rows that hold numbers.
std::size_t commonest_width(Rows rows) {
  std::map<std::size_t, std::size_t> rows_by_width;
  for (const auto& row : rows) rows_by_width[row.width()] += has_number(row) ? 1 : 0;
  const auto fewer = [](const auto& a, const auto& b) {
    return std::pair{a.second, a.first} < std::pair{b.second, b.first};
  };
  return std::ranges::max_element(rows_by_width, fewer)->first;
}

bool is_whole(std::string_view cell) {
  return !cell.empty() && cell.size() < 8 && std::ranges::all_of(cell, is_digit);
}

/// Names can pass for numbers: pandas' 0, 1, 2, a sweep's 4, 10, 16, or R1 and R2, which are amounts in rand.
bool is_header_of_numbers(const HeadRow& row, const HeadRow& next) {
  const auto is_named_number = [](const std::string& cell) { return is_number(cell) && is_letter(cell[0]); };
  if (std::ranges::any_of(row.cells, is_named_number))
    return std::ranges::none_of(next.cells, is_named_number);
  if (row.width() < 2 || is_stamp(row.cell(0))) return false;

  const auto names = std::span{row.cells}.first(row.width()).subspan(is_number(row.cell(0)) ? 0 : 1);
  const auto is_no_rise = [](const std::string& a, const std::string& b) {
    return value_of(a) >= value_of(b);
  };
  const auto is_fraction = [](const std::string& cell) { return is_number(cell) && !is_whole(cell); };
  return std::ranges::all_of(names, is_whole) &&
         std::ranges::adjacent_find(names, is_no_rise) == names.end() &&
         (names.size() > 2 || names[0] == "0") && std::ranges::any_of(next.cells, is_fraction);
}

bool is_failed_number(std::string_view cell) {
  const bool is_spreadsheet_error = cell.starts_with('#') && (cell.ends_with('!') || cell.ends_with('?'));
  return (!cell.empty() && is_missing(cell)) || is_spreadsheet_error || name_key(cell) == "inf";
}

std::size_t first_data_row(Rows head, std::size_t width) {
  const auto is_data = [&](const HeadRow& row) { return has_number(row) && row.width() >= width; };
  auto first = static_cast<std::size_t>(std::ranges::find_if(head, is_data) - head.begin());
  const bool lacks_header = first == 0 || head[first - 1].width() < width;
  if (lacks_header && first + 1 < head.size() && is_header_of_numbers(head[first], head[first + 1]))
    return first + 1;
  // A first row that is short, or has NaN or the like, is data all the same.
  const auto is_damaged_data = [](const HeadRow& row) {
    return std::ranges::any_of(row.cells, is_failed_number) || is_number(row.cell(0)) ||
           is_stamp(row.cell(0));
  };
  while (first > 1 && is_damaged_data(head[first - 1])) --first;
  return first;
}

/// The lowest row that names every column but perhaps an index. A row of units has them in brackets.
const HeadRow* header_among(Rows above, std::size_t width) {
  const auto is_unit = [](const std::string& cell) { return cell.starts_with('(') || cell.starts_with('['); };
  for (const auto& row : above | std::views::reverse) {
    if (row.width() >= width && std::ranges::none_of(row.cells, is_unit)) return &row;
  }
  return nullptr;
}

bool counts_rows(Rows data, std::size_t column) {
  const std::size_t start = data[0].cell(column) == "1" ? 1 : 0;
  for (std::size_t row = 0; row < data.size(); ++row) {
    if (data[row].cell(column) != std::to_string(start + row)) return false;
  }
  return data.size() > 2;
}

PlainTable::Holds contents_of(Rows data, std::size_t column, std::string_view name, bool is_only_column) {
  if (std::ranges::all_of(data, [&](const HeadRow& row) { return is_missing(row.cell(column)); }))
    return PlainTable::Holds::nothing;
  const auto mostly = [&](auto test) {
    const auto present =
        std::ranges::count_if(data, [&](const HeadRow& row) { return !is_missing(row.cell(column)); });
    return std::ranges::count_if(data, [&](const HeadRow& row) { return test(row.cell(column)); }) * 2 >=
           std::max<std::ptrdiff_t>(present, 1);
  };
  const auto is_packed_date = [](std::string_view cell) {
    return cell.size() == 8 && std::ranges::all_of(cell, is_digit) && is_stamp(cell);
  };
  const bool named_as_date = recognise_column(name).field == Field::date;
  if (mostly(is_unmistakable_stamp) || mostly(is_packed_date) || (named_as_date && mostly(is_stamp))) {
    return PlainTable::Holds::dates;
  }
  const bool is_index = !is_only_column && (named_as_date || counts_rows(data, column));
  return !is_index && mostly(is_number) ? PlainTable::Holds::numbers : PlainTable::Holds::other;
}

}  // namespace

PlainTable::PlainTable(const Sheet& sheet, Notes& notes) {
  const auto head = sheet.head();
  if (std::ranges::none_of(head, has_number))
    sheet.file().fail("has no rows of numbers" + sheet.limit_on_titles());
  const std::size_t width = commonest_width(head);

  const std::size_t first = first_data_row(head, width);
  const Rows data = Rows{head}.subspan(first);
  const HeadRow* header = header_among(Rows{head}.first(first), width);
  if (header == nullptr && first > 0 && head[first - 1].width() > 1 && !has_number(head[first - 1])) {
    header = &head[first - 1];
  }
  first_line = data.front().line;
  if (header == nullptr) notes.emplace_back("there is no header");
  if (first > 1) notes.push_back(fmt::format("the data starts on line {}", first_line));
  const std::size_t count = header != nullptr ? header->width() : width;
  for (std::size_t column = 0; column < count; ++column) {
    const std::string_view name = header != nullptr ? header->cell(column) : "";
    columns.push_back({name.empty() ? std::to_string(column + 1) : std::string{name},
                       contents_of(data, column, name, count == 1)});
  }
}

std::vector<std::size_t> PlainTable::columns_holding(Holds holds) const {
  std::vector<std::size_t> found;
  for (std::size_t column = 0; column < columns.size(); ++column) {
    if (columns[column].holds == holds) found.push_back(column);
  }
  return found;
}

}  // namespace indaba::files
