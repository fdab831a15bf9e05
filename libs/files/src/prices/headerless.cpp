#include <fmt/core.h>

#include "prices/heading.hpp"

namespace indaba::files {
namespace {

double rough_value(std::string_view cell) {
  return parse_number(cell, DecimalMark::point).value_or(parse_number(cell, DecimalMark::comma).value_or(0));
}

template <class Test>
bool mostly(std::span<const HeadRow> rows, Test test) {
  return static_cast<std::size_t>(std::ranges::count_if(rows, test)) * 2 > rows.size();
}

bool high_and_low_hold_the_rest(const HeadRow& row, std::size_t open) {
  const auto at = [&](std::size_t offset) { return rough_value(row.cell(open + offset)); };
  return at(1) >= std::max(at(0), at(3)) && at(2) <= std::min(at(0), at(3));
}

/// Yahoo puts an adjusted close before the volume; others put open interest after it.
bool has_adjusted_close(const HeadRow& row, std::size_t close) {
  const double adjusted = rough_value(row.cell(close + 1));
  return adjusted > 0 && adjusted <= rough_value(row.cell(close)) && rough_value(row.cell(close + 2)) > 0;
}

/// Returns the columns' names, or nothing if they are in no usual order.
std::string_view place_values(std::span<const HeadRow> data, std::size_t first, std::size_t count,
                              Series& series) {
  if (count == 1 || count == 2) {
    series.close = first;
    if (count == 2) series.volume = first + 1;
    return count == 1 ? "close" : "close, volume";
  }
  if (count < 4 || count > 6) return {};
  if (!mostly(data, [&](const HeadRow& row) { return high_and_low_hold_the_rest(row, first); })) return {};
  series.open = first;
  series.high = first + 1;
  series.low = first + 2;
  series.close = first + 3;
  if (count == 4) return "open, high, low, close";
  const bool adjusted = mostly(data, [&](const HeadRow& row) { return has_adjusted_close(row, first + 3); });
  if (adjusted) series.adjusted_close = first + 4;
  series.volume = first + (adjusted ? 5 : 4);
  return adjusted ? "open, high, low, close, adjusted close, volume" : "open, high, low, close, volume";
}

}  // namespace

std::optional<Layout> headerless_layout(std::span<const HeadRow> data, Notes& notes) {
  const HeadRow& row = data.front();
  Layout layout{row.line, row.width()};
  Series& series = layout.series.emplace_back();
  std::size_t column = 0;
  const auto take_symbol = [&] {
    const std::string_view cell = row.cell(column);
    if (!layout.symbol && !is_missing(cell) && !is_stamp(cell) && !is_number(cell)) layout.symbol = column++;
  };

  take_symbol();
  if (!is_stamp(row.cell(column)) || row.cell(column).size() < 6) return std::nullopt;
  series.date = column++;
  // MetaStock's 090500 is told from a price by its leading zero, or by the five numbers after it.
  const std::string_view next = row.cell(column);
  const bool packed_clock = next.size() == 6 && (next[0] == '0' || layout.width - column == 6) &&
                            !high_and_low_hold_the_rest(row, column) && std::ranges::all_of(next, is_digit);
  if (parse_clock(next) && (packed_clock || !is_number(next))) series.clock = column++;
  take_symbol();

  const std::string_view names = place_values(data, column, layout.width - column, series);
  if (names.empty()) return std::nullopt;
  notes.push_back(fmt::format("there is no header, so the numbers are {}", names));
  return layout;
}

}  // namespace indaba::files
