#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "text/sheet.hpp"

namespace indaba::files {

enum class Field { none, date, symbol, event, open, high, low, close, volume };

/// What a column's name says that it holds.
struct ColumnName {
  Field field = Field::none;
  int rank = 0;  ///< Of several columns for one field, the lowest is used: Close before Adj Close.

  bool is_value() const { return field >= Field::open; }
};

/// Only the letters and digits, in lower case, without a unit in brackets: `<Vol. (m)>` is `vol`.
std::string name_key(std::string_view name);
ColumnName recognise_column(std::string_view name);

/// The first column whose name has the earliest possible of `keys`.
std::optional<std::size_t> find_column(const HeadRow& header, std::span<const std::string_view> keys);
std::optional<std::size_t> find_column(const HeadRow& header, Field field);

/// The row's cells, for a message.
std::string listed(const HeadRow& row);

}  // namespace indaba::files
