#pragma once

#include <set>
#include <string>
#include <vector>

#include "files/history.hpp"

namespace indaba::files {

struct Actions {
  std::vector<market::CorporateAction> list;  ///< By ex-date, with at most one a day for a stock.
  std::vector<Input> inputs;
};

/// Reads the file or folder of data.actions, for the stocks of `symbols`, which are sorted. Actions of a
/// stock that is not even among `symbols_with_data` get a warning, since a misspelt split is a false profit.
Actions read_actions(const config::DataSettings& settings, const std::vector<std::string>& symbols,
                     const std::set<std::string>& symbols_with_data, std::vector<std::string>& warnings);

}  // namespace indaba::files
