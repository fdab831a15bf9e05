#include "prices/heading.hpp"

#include <utility>

namespace indaba::files {
namespace {

constexpr int kLastResortRank = 9;

bool is_named_as_date(const Heading& heading, std::size_t column) {
  const auto names_date = [column](const HeadRow& row) {
    return recognise_column(row.cell(column)).field == Field::date;
  };
  return names_date(*heading.header) || std::ranges::any_of(heading.below, names_date);
}

bool holds_clock(const Heading& heading, std::size_t column) {
  const std::string_view sample = heading.sample(column);
  const bool has_colon = sample.find(':') != std::string_view::npos;
  const bool named = name_key(heading.header->cell(column)).ends_with("time");
  return (has_colon || named) && parse_clock(sample);
}

bool holds_time_of_day(const Heading& heading, std::size_t column) {
  const auto stamp = parse_stamp(heading.sample(column));
  return stamp && stamp->clock && stamp->clock->since_midnight.count() != 0;
}

}  // namespace

std::string_view Heading::sample(std::size_t column) const {
  const auto row =
      std::ranges::find_if(data, [column](const HeadRow& r) { return !is_missing(r.cell(column)); });
  return row == data.end() ? std::string_view{} : row->cell(column);
}

std::vector<ColumnName> names_in(const HeadRow& row) {
  const auto has = [&](std::string_view key) { return find_column(row, std::span{&key, 1}).has_value(); };
  const bool letters_count = has("o") && has("h") && has("l") && has("c");
  std::vector<ColumnName> names;
  names.reserve(row.cells.size());
  for (const auto& cell : row.cells) {
    names.push_back(letters_count || name_key(cell).size() > 1 ? recognise_column(cell) : ColumnName{});
  }
  // Bloomberg's ticks call their price `value`, which elsewhere is the turnover.
  if (const std::string_view key = "value"; has("type") && has("size")) {
    if (const auto column = find_column(row, std::span{&key, 1}))
      names[*column] = {Field::close, kLastResortRank};
  }
  return names;
}

OptionalColumn& column_for(Series& series, Field field) {
  switch (field) {
    case Field::open:
      return series.open;
    case Field::high:
      return series.high;
    case Field::low:
      return series.low;
    case Field::volume:
      return series.volume;
    case Field::split:
      return series.split;
    case Field::dividend:
      return series.dividend;
    default:
      return series.close;
  }
}

TimeColumns find_time_columns(const Heading& heading) {
  TimeColumns found;
  OptionalColumn unnamed;
  OptionalColumn unreadable;
  for (std::size_t column = 0; column < heading.header->cells.size(); ++column) {
    const std::string_view sample = heading.sample(column);
    if (holds_clock(heading, column)) {
      if (!found.clock) found.clock = column;
    } else if (is_named_as_date(heading, column)) {
      if (is_stamp(sample)) found.dates.push_back(column);
      if (!unreadable) unreadable = column;
    } else if (!unnamed &&
               (is_unmistakable_stamp(sample) || (column == 0 && sample.size() >= 8 && is_stamp(sample)))) {
      unnamed = column;
    }
  }
  if (found.dates.empty() && (unnamed || unreadable)) found.dates.push_back(unnamed ? *unnamed : *unreadable);
  // A lone `time` of five digits is a spreadsheet's count of days.
  if (found.dates.empty() && found.clock) found.dates.push_back(*std::exchange(found.clock, std::nullopt));

  const auto timed =
      std::ranges::find_if(found.dates, [&](std::size_t c) { return holds_time_of_day(heading, c); });
  if (timed != found.dates.end()) {
    std::rotate(found.dates.begin(), timed, std::next(timed));
    found.clock.reset();
  }
  return found;
}

}  // namespace indaba::files
