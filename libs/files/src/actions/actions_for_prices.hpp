#pragma once

#include <vector>

#include "actions/action_cells.hpp"
#include "files/actions_file.hpp"
#include "mend/origin.hpp"

namespace indaba::files {

/// The actions that a history's prices need, by ex-date.
struct NeededActions {
  std::vector<market::CorporateAction> list;
  std::vector<mend::ActionOrigin> origins;
};

/// Joins the price files' own actions, which are for stocks of the stream, to those of data.actions, and
/// leaves out what each stock's `prices` are adjusted for already. Says in `warnings` if the user's were
/// among those.
NeededActions actions_for_prices(const Actions& declared, const std::vector<DeclaredAction>& own,
                                 const std::vector<config::Prices>& prices, Notes& warnings);

}  // namespace indaba::files
