#pragma once

#include <vector>

#include "actions/action_cells.hpp"
#include "prices/survey.hpp"

namespace indaba::files {

/// What a file's prices are adjusted for, and those of its own splits and dividends that they are not.
struct OwnActions {
  config::Prices prices = config::Prices::infer;  ///< `infer` if nothing tells.
  std::vector<DeclaredAction> actions;
};

/// Reads the file once more if it has columns of splits or dividends, and says in `notes` what it inferred.
OwnActions read_own_actions(const Sheet& sheet, const Layout& layout, Spelling spelling,
                            const Context& context, Notes& notes);

}  // namespace indaba::files
