#include "signals/signal_columns.hpp"

#include <fmt/core.h>

#include "files/limits.hpp"
#include "files/signals_file.hpp"
#include "formula/formula.hpp"
#include "text/column_names.hpp"
#include "text/number.hpp"
#include "text/stamp.hpp"

namespace indaba::files {
namespace {

using Rows = std::span<const HeadRow>;

bool is_signals_header(const HeadRow& row) {
  return row.width() > 1 && find_column(row, Field::date) &&
         std::ranges::none_of(row.cells, is_unmistakable_stamp);
}

/// Whether the column has something in it, and all of it passes the test.
template <class Test>
bool holds_only(Rows data, std::size_t column, Test test) {
  const auto is_blank = [column](const HeadRow& row) { return is_missing(row.cell(column)); };
  return !std::ranges::all_of(data, is_blank) && std::ranges::all_of(data, [&](const HeadRow& row) {
    return is_blank(row) || test(row.cell(column));
  });
}

}  // namespace

std::string signal_name(std::string_view heading) {
  std::string name;
  for (const char letter : lower_case(trimmed(heading))) {
    if (is_letter(letter) || is_digit(letter) || letter == '_') {
      name += letter;
    } else if (!name.empty() && name.back() != '_') {
      name += '_';
    }
  }
  if (name.ends_with('_') && !heading.ends_with('_')) name.pop_back();
  return !name.empty() && is_digit(name.front()) ? '_' + name : name;
}

SignalColumns::SignalColumns(const Sheet& sheet) {
  const auto head = sheet.head();
  const auto header = std::ranges::find_if(head, is_signals_header);
  if (header == head.end()) sheet.file().fail("needs a header such as date,symbol,forecast");
  const Rows data{header + 1, head.end()};
  first_line = header->line + 1;
  width = header->width();
  stamp = *find_column(*header, Field::date);
  symbol = find_column(*header, Field::symbol);

  for (std::size_t column = stamp + 1; column < width; ++column) {
    const std::string key = name_key(header->cell(column));
    if (key == "date" && name_key(header->cell(stamp)) == "time") {
      clock = std::exchange(stamp, column);
    } else if (key.find("time") != std::string::npos && recognise_column(key).field == Field::date) {
      clock = column;
    }
  }
  // A whole stamp beside a date says more than the date does.
  if (clock && holds_only(data, *clock, is_unmistakable_stamp)) stamp = *std::exchange(clock, std::nullopt);

  for (std::size_t column = 0; column < width; ++column) {
    if (column == stamp || column == clock || column == symbol) continue;
    const std::string name = signal_name(header->cell(column));
    const auto leave = [&](std::string_view why) {
      set_aside.push_back(
          fmt::format("column {}, {}, is not read: {}", column + 1, shown(header->cell(column)), why));
    };
    if (name.empty()) {
      leave("a name needs a letter from a to z");
    } else if (formula::is_reserved(name)) {
      leave("formulas have their own meaning for that name");
    } else if (holds_only(data, column, [](std::string_view cell) { return !is_number(cell); })) {
      leave("it holds no numbers");
    } else if (std::ranges::count(signals, name, &Signal::name) > 0) {
      sheet.file().fail(header->line, fmt::format("two columns are named {}", name));
    } else {
      signals.push_back({column, name});
    }
    if (signals.size() > kMaxSignals) {
      sheet.file().fail(header->line, fmt::format("has more signals than the limit of {}", kMaxSignals));
    }
  }
  if (signals.empty()) {
    sheet.file().fail(header->line, fmt::format("has no column of signals{}{}", set_aside.empty() ? "" : "; ",
                                                set_aside.empty() ? "" : set_aside.front()));
  }
}

}  // namespace indaba::files
