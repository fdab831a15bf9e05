#pragma once

#include "files/history.hpp"
#include "prices/layout.hpp"

namespace indaba::files {

/// Reads an entry's prices and volume into `record`, or returns false if it has no price at all. Fails the
/// row on a cell that is not a number, a price that is not positive, or a missing close beside other prices.
bool read_bar(const RowReader& row, const Series& columns, const Spelling& spelling, bool file_has_volume,
              bool is_crsp, Record& record);

/// Scales a bar's prices so that its close is the entry's adjusted one.
void scale_to_adjusted_close(const RowReader& row, const Series& columns, const Spelling& spelling,
                             market::Bar& bar);

}  // namespace indaba::files
