#include "actions/action_cells.hpp"

#include <fmt/core.h>

namespace indaba::files {
namespace {

constexpr double kLargestSplit = 1e6;

}  // namespace

double split_in(const RowReader& row, std::size_t column, const Spelling& spelling) {
  const std::string cell = lower_case(row.cell(column));
  if (is_missing(cell) || parse_number(cell, spelling.decimal) == 0) return 1;
  std::string_view new_shares = cell;
  std::string_view old_shares = "1";
  for (const std::string_view joint : {"-for-", "for", ":", "/"}) {
    const std::size_t at = cell.find(joint);
    if (at == std::string::npos) continue;
    old_shares = trimmed(new_shares.substr(at + joint.size()));
    new_shares = trimmed(new_shares.substr(0, at));
    break;
  }
  const double old_count = parse_number(old_shares, spelling.decimal).value_or(0);
  const double split = old_count > 0 ? parse_number(new_shares, spelling.decimal).value_or(0) / old_count : 0;
  if (split < 1 / kLargestSplit || split > kLargestSplit) {
    row.fail(
        fmt::format("the split is {}; give new shares for one old, as 10 or 10:1", shown(row.cell(column))));
  }
  return split;
}

double cash_in(const RowReader& row, std::size_t column, const Spelling& spelling, std::string_view what) {
  if (is_missing(row.cell(column))) return 0;
  const double cash = spelling.number(row, column, what);
  if (cash < 0) row.fail(fmt::format("{} is {}, which is negative", what, shown(row.cell(column))));
  return cash;
}

void refuse_percentage(const RowReader& row, std::size_t column) {
  if (row.cell(column).find('%') == std::string_view::npos) return;
  row.fail(
      fmt::format("{} is a percentage; give a dividend as cash for each share, in the prices' unit, and a "
                  "split as new shares for one old",
                  shown(row.cell(column))));
}

}  // namespace indaba::files
