#include "actions/actions_for_prices.hpp"

#include <map>

#include <fmt/core.h>

namespace indaba::files {
namespace {

using market::CorporateAction;

/// Two sources may date one action this far apart.
constexpr std::chrono::days kSameActionWithin{7};

struct Sourced {
  CorporateAction action;
  mend::ActionOrigin origin;
};
using ByStockAndDay = std::map<std::pair<market::StockId, market::Date>, Sourced>;

void leave_out_adjusted(CorporateAction& action, config::Prices prices) {
  if (prices == config::Prices::adjusted) action.dividend = 0;
  if (prices == config::Prices::adjusted || prices == config::Prices::split_adjusted) action.split = 1;
}

/// What another file or the user has said already is not said twice.
void add_own(ByStockAndDay& all, CorporateAction action, const std::string& place) {
  const auto first = all.lower_bound({action.stock, action.ex_date - kSameActionWithin});
  const auto last = all.upper_bound({action.stock, action.ex_date + kSameActionWithin});
  for (auto entry = first; entry != last; ++entry) {
    const auto& [known, origin] = entry->second;
    if (origin.by_vendor && known.ex_date != action.ex_date) continue;
    if (known.split != 1) action.split = 1;
    if (known.dividend != 0) action.dividend = 0;
  }
  if (action.split == 1 && action.dividend == 0) return;
  const auto [entry, is_new] =
      all.try_emplace({action.stock, action.ex_date}, Sourced{action, {.place = place, .by_vendor = true}});
  if (is_new) return;
  entry->second.action.split *= action.split;
  entry->second.action.dividend += action.dividend;
}

}  // namespace

NeededActions actions_for_prices(const Actions& declared, const std::vector<DeclaredAction>& own,
                                 const std::vector<config::Prices>& prices, Notes& warnings) {
  ByStockAndDay all;
  std::vector<std::string> left_out;
  for (std::size_t index = 0; index < declared.list.size(); ++index) {
    CorporateAction action = declared.list[index];
    leave_out_adjusted(action, prices[action.stock]);
    if (action != declared.list[index]) left_out.push_back(declared.places[index]);
    if (action != CorporateAction{action.ex_date, action.stock})
      all[{action.stock, action.ex_date}] = {action, {declared.places[index]}};
  }
  if (!left_out.empty()) {
    warnings.push_back(
        fmt::format("splits and dividends of data.actions that are not applied, since the prices are "
                    "adjusted for them: {} "
                    "(first {}); data.prices = \"raw\" overrules this",
                    left_out.size(), left_out.front()));
  }
  for (const auto& row : own) {
    CorporateAction action = row.action;
    leave_out_adjusted(action, prices[action.stock]);
    add_own(all, action, row.place);
  }

  std::map<std::pair<market::Date, market::StockId>, const Sourced*> by_day;
  for (const auto& [key, sourced] : all) by_day[{key.second, key.first}] = &sourced;
  NeededActions needed;
  for (const auto& [key, sourced] : by_day) {
    needed.list.push_back(sourced->action);
    needed.origins.push_back(sourced->origin);
  }
  return needed;
}

}  // namespace indaba::files
