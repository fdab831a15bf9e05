#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "text/sheet.hpp"

namespace indaba::files {

enum class Field { none, date, symbol, event, open, high, low, close, volume, split, dividend };

/// The name of a column that is not to be read.
inline constexpr std::string_view kIgnoredColumn = "ignore";

/// What a column's name says that it holds.
struct ColumnName {
  static constexpr int kAdjustedRank = 3;

  Field field = Field::none;
  int rank = 0;  ///< Of several columns for one field, the lowest is used: Close before Adj Close.

  bool is_value() const { return field >= Field::open; }
  bool is_action() const { return field >= Field::split; }
  bool is_adjusted_close() const { return field == Field::close && rank == kAdjustedRank; }
};

/// Only the letters and digits, in lower case, without a unit in brackets: `<Vol. (m)>` is `vol`.
std::string name_key(std::string_view name);
ColumnName recognise_column(std::string_view name);
/// As `Dividend (%)` does.
bool names_percentage(std::string_view name);

/// The first column whose name has the earliest possible of `keys`.
std::optional<std::size_t> find_column(const HeadRow& header, std::span<const std::string_view> keys);
std::optional<std::size_t> find_column(const HeadRow& header, Field field);

/// The row's cells, for a message.
std::string listed(const HeadRow& row);

}  // namespace indaba::files
