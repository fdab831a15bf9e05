#pragma once

// data.columns. The columns that it names are given the names that the readers know.

#include <vector>

#include "config/data_settings.hpp"
#include "text/spelling.hpp"

namespace indaba::files {

/// Adds a header to `head` if the columns are given by number and there is none. Returns whether the columns
/// are given as stocks. Throws InputError if the file lacks a column that it needs.
bool name_price_columns(std::vector<HeadRow>& head, const config::DataSettings& settings,
                        const InputFile& file, Notes& notes);

/// Only `split`, `dividend` and `ignore` apply, and only by name.
void name_action_columns(HeadRow& header, const config::DataSettings& settings);

}  // namespace indaba::files
