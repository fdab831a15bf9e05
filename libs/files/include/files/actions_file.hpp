#pragma once

#include <string>
#include <vector>

#include "files/history.hpp"

namespace indaba::files {

struct Actions {
  std::vector<market::CorporateAction> list;  ///< By ex-date, with at most one a day for a stock.
  std::vector<std::string> places;  ///< The `file:line` of each; of its dividend, if it has several rows.
  std::vector<std::string> other_symbols;  ///< Sorted: those that have actions but were not asked for.
  std::vector<Input> inputs;
  std::vector<std::string> warnings;
};

/// The splits and dividends in the file or folder of data.actions, if it is set, for the stocks of `symbols`,
/// which are plain and sorted.
Actions read_actions(const config::DataSettings& settings, const std::vector<std::string>& symbols);

}  // namespace indaba::files
