#include "files/actions_file.hpp"

#include <map>
#include <set>

#include <fmt/core.h>

#include "actions/actions_of_stocks.hpp"
#include "base/error.hpp"
#include "packed/tables_at.hpp"
#include "prices/symbol_names.hpp"

namespace indaba::files {
namespace {

void join(DeclaredAction& into, const DeclaredAction& row) {
  market::CorporateAction& action = into.action;
  const market::CorporateAction& more = row.action;
  if ((more.split != 1 && action.split != 1) || (more.dividend != 0 && more.dividend == action.dividend) ||
      (more.delisted_at && action.delisted_at)) {
    throw InputError(fmt::format("{}: {} has this action twice on {}; keep one row", row.place, row.symbol,
                                 market::format_date(more.ex_date)));
  }
  if (into.place.empty() || more.dividend != 0) into.place = row.place;
  action.ex_date = more.ex_date;
  action.split *= more.split;
  action.dividend += more.dividend;
  if (more.delisted_at) action.delisted_at = more.delisted_at;
}

}  // namespace

Actions actions_of_stocks(ActionRows rows, Renames renames, const std::vector<std::string>& symbols) {
  std::map<std::pair<market::Date, std::string>, DeclaredAction> by_day_and_stock;
  for (const auto& row : rows.actions)
    join(by_day_and_stock[{row.action.ex_date, renames.stock_of(row.symbol, row.action.ex_date)}], row);

  Actions result{.inputs = std::move(rows.inputs), .warnings = std::move(rows.warnings)};
  std::set<std::string> others;
  for (const auto& [key, declared] : by_day_and_stock) {
    if (const auto stock = stock_id(symbols, key.second)) {
      result.list.emplace_back(declared.action).stock = *stock;
      result.places.push_back(declared.place);
    } else {
      others.insert(key.second);
    }
  }
  for (const auto& change : renames.changes()) {
    const std::string symbol = renames.stock_of(change.to, change.date);
    if (!stock_id(symbols, symbol)) others.insert(symbol);
  }
  result.other_symbols.assign(others.begin(), others.end());
  result.renames = std::move(renames);
  return result;
}

Actions read_actions(const config::DataSettings& settings, const std::vector<std::string>& symbols) {
  ActionRows rows = read_action_rows(settings);
  Renames renames(rows.renames, symbols);
  return actions_of_stocks(std::move(rows), std::move(renames), symbols);
}

Renames read_renames(const config::DataSettings& settings, const std::vector<std::string>& preferred) {
  if (!is_stored(settings.actions, settings)) return {};
  return {read_action_rows(settings, Wanted::renames).renames, preferred};
}

}  // namespace indaba::files
