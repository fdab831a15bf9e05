#pragma once

#include "files/history.hpp"
#include "prices/layout.hpp"

namespace indaba::files {

/// Reads an entry's prices and volume into `record`, or returns false if it has no price at all. Fails the
/// row on a cell that is not a number, a price that is not positive, or a missing close beside other prices.
bool read_bar(const RowReader& row, const Series& columns, const Spelling& spelling, bool file_has_volume,
              Record& record);

}  // namespace indaba::files
