#pragma once

#include <string>
#include <vector>

#include "files/history.hpp"
#include "files/renames.hpp"

namespace indaba::files {

struct Actions {
  std::vector<market::CorporateAction> list;  ///< By ex-date, with at most one a day for a stock.
  std::vector<std::string> places;  ///< The `file:line` of each; of its dividend, if it has several rows.
  Renames renames;
  std::vector<std::string> other_symbols;  ///< Sorted: those that have actions but were not asked for.
  std::vector<Input> inputs;
  std::vector<std::string> warnings;
};

/// The splits, dividends, delistings and renames in data.actions, if it is set, for the stocks of `symbols`,
/// which are plain and sorted. A renamed stock may be asked for by any of its symbols.
Actions read_actions(const config::DataSettings& settings, const std::vector<std::string>& symbols);

/// The renames alone. There are none if data.actions is a pipe, which can be read only once, or is not on
/// this host.
Renames read_renames(const config::DataSettings& settings, const std::vector<std::string>& preferred = {});

}  // namespace indaba::files
