#pragma once

#include <optional>
#include <vector>

#include "text/sheet.hpp"

namespace indaba::files {

/// What each column of an actions file is for.
struct ActionColumns {
  using Column = std::optional<std::size_t>;

  /// The first edition knew fewer names, and passed over every other column.
  ActionColumns(const HeadRow& header, bool first_edition);

  bool are_enough() const {
    return date && (split || dividend || delisted_at || new_symbol || (kind && (amount || price)));
  }

  Column date, symbol, split, dividend;
  Column kind, amount;  ///< `type` and `value`, which may stand for any of the others.
  Column price;         ///< Of a row whose type is `delist`.
  Column delisted_at, new_symbol;
  /// A number in one of these could be an action that would be lost.
  std::vector<std::size_t> not_understood;
};

}  // namespace indaba::files
