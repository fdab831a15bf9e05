#pragma once

// The amounts of corporate actions, in an actions file or a price file's own columns. Each fails the row on
// a cell that it would misread.

#include <string>

#include "market/observation.hpp"
#include "text/spelling.hpp"

namespace indaba::files {

/// One row's action, before its stock has a place in the stream.
struct DeclaredAction {
  std::string symbol;
  market::CorporateAction action;
  std::string place;  ///< `file:line`.
};

/// New shares for one old: 10, 10:1, 10/1 or 10-for-1. A 0 or a blank is no split.
double split_in(const RowReader& row, std::size_t column, const Spelling& spelling);
/// For each share, and 0 for a blank. `what` names it in a message.
double cash_in(const RowReader& row, std::size_t column, const Spelling& spelling, std::string_view what);
/// Neither of those is ever a percentage, though it would read as a number.
void refuse_percentage(const RowReader& row, std::size_t column);

}  // namespace indaba::files
