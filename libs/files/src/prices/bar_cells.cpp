#include "prices/bar_cells.hpp"

#include <cmath>
#include <utility>

#include <fmt/core.h>

#include "text/short_number.hpp"

namespace indaba::files {
namespace {

/// Products and sums of squares of numbers within these stay finite.
constexpr double kLargestValue = 1e18;
constexpr double kSmallestPrice = 1e-12;

/// Stands for a cell that is missing or has no column.
constexpr double kNoValue = -1;

[[gnu::cold]] double missing_or_refused(const RowReader& row, std::size_t column, const Spelling& spelling,
                                        std::string_view name) {
  if (is_missing(row.cell(column))) return kNoValue;
  const double value = spelling.number(row, column, name);
  const std::string_view fault = value > 0          ? "beyond any real one"
                                 : name == "volume" ? "negative"
                                                    : "not positive";
  row.fail(fmt::format("{} is {}, which is {}", name, shown(row.cell(column)), fault));
}

/// IRESS writes a day without trades as its last close, with zeros for the rest.
bool is_untraded(const RowReader& row, const Series& columns, const Spelling& spelling) {
  const auto is_zero = [&](const OptionalColumn& column) {
    return column && parse_number(row.cell(*column), spelling.decimal) == 0;
  };
  return is_zero(columns.open) && is_zero(columns.high) && is_zero(columns.low) && is_zero(columns.volume);
}

double value_in(const RowReader& row, const OptionalColumn& column, const Spelling& spelling,
                std::string_view name, double least) {
  if (!column) return kNoValue;
  const double value = parse_number(row.cell(*column), spelling.decimal).value_or(kNoValue);
  return value >= least && value <= kLargestValue ? value : missing_or_refused(row, *column, spelling, name);
}

/// CRSP writes the midpoint of a bid and an ask as a negative price, and what it lacks as 0 or a negative
/// volume.
market::Bar crsp_values_in(const RowReader& row, const Series& columns, const Spelling& spelling) {
  const auto number = [&](const OptionalColumn& column, std::string_view name) {
    return !column || is_missing(row.cell(*column)) ? 0 : spelling.number(row, *column, name);
  };
  const auto price = [&](const OptionalColumn& column, std::string_view name) {
    const double size = std::abs(number(column, name));
    if (size > kLargestValue) return missing_or_refused(row, *column, spelling, name);
    return size < kSmallestPrice ? kNoValue : size;
  };
  const double close = price(columns.close, "close");
  if (close == kNoValue) return market::Bar::flat(kNoValue);
  const bool lacks_volume = number(columns.volume, "volume") < 0;
  return {price(columns.open, "open"), price(columns.high, "high"), price(columns.low, "low"), close,
          lacks_volume ? kNoValue : value_in(row, columns.volume, spelling, "volume", 0)};
}

market::Bar values_in(const RowReader& row, const Series& columns, const Spelling& spelling) {
  return {value_in(row, columns.open, spelling, "open", kSmallestPrice),
          value_in(row, columns.high, spelling, "high", kSmallestPrice),
          value_in(row, columns.low, spelling, "low", kSmallestPrice),
          value_in(row, columns.close, spelling, "close", kSmallestPrice),
          value_in(row, columns.volume, spelling, "volume", 0)};
}

/// Returns the name of the first cell that should have been there.
std::string_view first_missing(const RowReader& row, const Series& columns, const market::Bar& bar) {
  std::string_view first;
  const auto check = [&](const OptionalColumn& column, double price, std::string_view name) {
    if (!column || price != kNoValue) return;
    if (name == "close") row.fail("close is missing, though the row has other prices");
    if (first.empty()) first = name;
  };
  check(columns.close, bar.close, "close");
  check(columns.open, bar.open, "open");
  check(columns.high, bar.high, "high");
  check(columns.low, bar.low, "low");
  return first;
}

[[gnu::noinline]] bool read_any_bar(const RowReader& row, const Series& columns, const Spelling& spelling,
                                    bool is_crsp, Record& record) {
  market::Bar& bar = record.observation.bar;
  if (columns.open && row.cell(*columns.open).starts_with('0') && is_untraded(row, columns, spelling)) {
    bar = market::Bar::flat(value_in(row, columns.close, spelling, "close", kSmallestPrice));
    return bar.close != kNoValue;
  }
  bar = is_crsp ? crsp_values_in(row, columns, spelling) : values_in(row, columns, spelling);

  if (std::min({bar.open, bar.high, bar.low, bar.close, bar.volume}) != kNoValue) return true;
  if (std::max({bar.open, bar.high, bar.low, bar.close}) == kNoValue) return false;

  record.origin.missing_field = first_missing(row, columns, bar);
  if (bar.open == kNoValue) bar.open = bar.close;
  if (bar.high == kNoValue) bar.high = std::max(bar.open, bar.close);
  if (bar.low == kNoValue) bar.low = std::min(bar.open, bar.close);
  if (bar.volume == kNoValue) {
    bar.volume = 0;
    const bool was_expected = std::exchange(record.origin.has_volume, false) && columns.volume;
    if (was_expected && record.origin.missing_field.empty()) record.origin.missing_field = "volume";
  }
  return true;
}

}  // namespace

[[gnu::flatten]] bool read_bar(const RowReader& row, const Series& columns, const Spelling& spelling,
                               bool file_has_volume, bool is_crsp, Record& record) {
  record.origin.missing_field = {};
  record.origin.has_volume = file_has_volume;
  // Nearly every row has five short, plain numbers.
  if (columns.open && columns.high && columns.low && columns.volume) {
    const auto at = [&](std::size_t column) {
      return parse_short_number(row.cell(column), spelling.decimal);
    };
    const market::Bar bar{at(*columns.open), at(*columns.high), at(*columns.low), at(*columns.close),
                          at(*columns.volume)};
    record.observation.bar = bar;
    if (bar.open > 0 && bar.high > 0 && bar.low > 0 && bar.close > 0 && bar.volume >= 0) return true;
  }
  return read_any_bar(row, columns, spelling, is_crsp, record);
}

void scale_to_adjusted_close(const RowReader& row, const Series& columns, const Spelling& spelling,
                             market::Bar& bar) {
  const double adjusted =
      value_in(row, columns.adjusted_close, spelling, "the adjusted close", kSmallestPrice);
  if (adjusted == kNoValue) row.fail("the adjusted close is missing, though the row has other prices");
  // In this order, a price that equals the close still does.
  for (double* price : {&bar.open, &bar.high, &bar.low}) *price = *price / bar.close * adjusted;
  bar.close = adjusted;
}

}  // namespace indaba::files
