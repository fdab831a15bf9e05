#pragma once

#include "actions/action_rows.hpp"
#include "files/actions_file.hpp"

namespace indaba::files {

/// Gathers rows into one action for each stock of `symbols` and each day. Throws InputError for one that is
/// there twice.
Actions actions_of_stocks(ActionRows rows, Renames renames, const std::vector<std::string>& symbols);

}  // namespace indaba::files
