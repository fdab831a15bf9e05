#pragma once

// data.columns is a table, as `close = "PRC"`, or a list: of `close=PRC`, or of meanings in the columns'
// order.

#include "schema.hpp"

namespace indaba::config {

inline constexpr std::string_view kColumnPrefix = "data.columns.";

void add_columns_key(Schema& schema, std::vector<GivenColumn>& columns);
/// For `data.columns.MEANING`.
void set_column_key(std::vector<GivenColumn>& columns, const std::string& meaning, const Value& value);

}  // namespace indaba::config
