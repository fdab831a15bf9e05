#include "files/renames.hpp"

#include <algorithm>
#include <ranges>

#include <fmt/core.h>

#include "base/error.hpp"

namespace indaba::files {
namespace {

constexpr market::Date kAlways = market::Date::min();

/// The entry in force on `date`, or else the first.
template <class Value>
const Value& in_force(const std::map<market::Date, Value>& by_first_day, market::Date date) {
  const auto next = by_first_day.upper_bound(date);
  return (next == by_first_day.begin() ? next : std::prev(next))->second;
}

[[noreturn]] void refuse(const Renames::Change& change, std::string_view cause) {
  throw InputError(fmt::format("{}: {} cannot become {} on {}: {}", change.place, change.from, change.to,
                               market::format_date(change.date), cause));
}

}  // namespace

Renames::Renames(std::vector<Change> changes, const std::vector<std::string>& preferred)
    : changes_(std::move(changes)) {
  std::ranges::stable_sort(changes_, {}, &Change::date);
  std::map<std::string, std::size_t> holders;
  for (std::size_t first = 0, last = 0; first < changes_.size(); first = last) {
    while (last < changes_.size() && changes_[last].date == changes_[first].date) ++last;
    apply_day(first, last, holders);
  }
  for (const auto& name : preferred | std::views::reverse) {
    const Stock* stock = find(name);
    if (stock == nullptr) continue;
    const bool is_its_own = stock->names.begin()->second == name || stocks_of(name).size() == 1;
    if (is_its_own) stocks_[static_cast<std::size_t>(stock - stocks_.data())].symbol = name;
  }
}

/// All of a day's stocks give up their symbols before any takes one, since one may take another's.
void Renames::apply_day(std::size_t first, std::size_t last, std::map<std::string, std::size_t>& holders) {
  std::vector<std::size_t> movers;
  for (std::size_t index = first; index < last; ++index) {
    const Change& change = changes_[index];
    if (change.from == change.to) refuse(change, "that is the same symbol");
    if (const auto holder = holders.extract(change.from)) {
      movers.push_back(holder.mapped());
      continue;
    }
    if (stocks_by_name_.contains(change.from)) refuse(change, "it has been renamed already");
    movers.push_back(stocks_by_name_[change.from][kAlways] = stocks_.size());
    stocks_.push_back({change.from, {{kAlways, change.from}}});
  }
  for (std::size_t index = first; index < last; ++index) {
    const Change& change = changes_[index];
    const std::size_t stock = movers[index - first];
    if (!holders.try_emplace(change.to, stock).second)
      refuse(change, "another stock has been given that symbol; for a merger, delist one of them");
    stocks_[stock].names[change.date] = change.to;
    stocks_by_name_[change.to][change.date] = stock;
  }
}

const Renames::Stock* Renames::find(const std::string& symbol) const {
  const auto holders = stocks_by_name_.find(symbol);
  if (holders == stocks_by_name_.end()) return nullptr;
  // A stock keeps its first symbol for its own, whoever takes it later.
  const bool is_first = holders->second.contains(kAlways);
  return &stocks_[is_first ? holders->second.begin()->second : holders->second.rbegin()->second];
}

std::string Renames::stock_of(const std::string& symbol, market::Date date) const {
  const auto holders = stocks_by_name_.find(symbol);
  return holders == stocks_by_name_.end() ? symbol : stocks_[in_force(holders->second, date)].symbol;
}

std::string Renames::stock_of(const std::string& symbol) const {
  const Stock* stock = find(symbol);
  return stock == nullptr ? symbol : stock->symbol;
}

std::vector<std::string> Renames::stocks_of(const std::string& symbol) const {
  const auto holders = stocks_by_name_.find(symbol);
  if (holders == stocks_by_name_.end()) return {symbol};
  std::vector<std::string> symbols;
  for (const auto& [date, stock] : holders->second) {
    if (std::ranges::count(symbols, stocks_[stock].symbol) == 0) symbols.push_back(stocks_[stock].symbol);
  }
  return symbols;
}

std::vector<std::string> Renames::names_of(const std::string& symbol) const {
  const Stock* stock = find(symbol);
  if (stock == nullptr) return {symbol};
  std::vector<std::string> names;
  for (const auto& [date, name] : stock->names) {
    if (find(name) == stock && std::ranges::count(names, name) == 0) names.push_back(name);
  }
  return names;
}

std::string Renames::name_on(const std::string& symbol, market::Date date) const {
  const Stock* stock = find(symbol);
  return stock == nullptr ? symbol : in_force(stock->names, date);
}

std::vector<market::Renaming> Renames::renamings_on(market::Date date,
                                                    const std::vector<std::string>& symbols,
                                                    const Renamed& renamed) const {
  std::vector<market::Renaming> renamings;
  const auto current = [&renamed](const std::string& symbol) {
    const auto found = renamed.find(symbol);
    return found == renamed.end() ? symbol : found->second;
  };
  for (market::StockId stock = 0; stock < symbols.size() && !changes_.empty(); ++stock) {
    const std::string& symbol = symbols[stock];
    const std::string name = name_on(symbol, date);
    if (name == current(symbol)) continue;
    const std::vector<std::string> names = names_of(symbol);
    const bool is_earlier =
        current(symbol) == symbol && std::ranges::find(names, name) < std::ranges::find(names, symbol);
    if (!is_earlier && std::ranges::count(symbols, name, current) == 0) renamings.push_back({stock, name});
  }
  return renamings;
}

}  // namespace indaba::files
