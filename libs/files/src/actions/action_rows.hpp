#pragma once

#include <optional>
#include <vector>

#include "actions/action_cells.hpp"
#include "files/history.hpp"
#include "files/renames.hpp"

namespace indaba::files {

/// What actions files say, row by row.
struct ActionRows {
  std::vector<DeclaredAction> actions;
  std::vector<Renames::Change> renames;
  std::vector<Input> inputs;
  std::vector<std::string> warnings;
};

enum class Wanted { everything, renames };

/// Of the file, workbook or folder of data.actions; nothing if that is not set.
ActionRows read_action_rows(const config::DataSettings& settings, Wanted wanted = Wanted::everything);

}  // namespace indaba::files
