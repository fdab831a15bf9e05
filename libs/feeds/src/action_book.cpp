#include "action_book.hpp"

namespace indaba::feeds {
namespace {

/// Of the price. Vendors' dividends are at times a hundred times too large.
constexpr double kLargestReportedDividend = 0.5;

}  // namespace

void ActionBook::follow(const market::Event& event) {
  if (const auto* open = std::get_if<market::DayOpen>(&event)) {
    opened_ = open->session.date;
    entries_.erase(entries_.begin(), entries_.lower_bound({opened_, 0}));
    for (const auto& adjustment : open->adjustments) entries_[{opened_, adjustment.stock}].taken = true;
  } else if (const auto* close = std::get_if<market::DayClose>(&event)) {
    for (std::size_t stock = 0; stock < last_close_.size(); ++stock)
      last_close_[stock] = close->quotes[stock].bar.close;
  }
}

bool ActionBook::enter(const market::CorporateAction& action, bool declared) {
  const std::pair key{action.ex_date, action.stock};
  if (action.ex_date <= opened_) return entries_.contains(key);
  const auto [place, is_new] = entries_.try_emplace(key, Entry{action, declared});
  Entry& entry = place->second;
  if (is_new || entry.taken || (entry.declared && !declared)) return true;
  if (declared && !entry.declared) entry = {action, true};
  if (action.split != 1) entry.action.split = action.split;
  if (action.dividend != 0) entry.action.dividend = action.dividend;
  return true;
}

ActionBook::Due ActionBook::take_due(market::Date date) {
  Due due;
  for (auto& [key, entry] : entries_) {
    if (key.first > date) break;
    if (std::exchange(entry.taken, true)) continue;
    market::CorporateAction& action = entry.action;
    double& close = last_close_[action.stock];
    if (close == 0) continue;
    close /= action.split;
    if (action.dividend < 0 || action.dividend >= close * (entry.declared ? 1 : kLargestReportedDividend)) {
      due.absurd.push_back(action);
      action.dividend = 0;
    }
    close -= action.dividend;
    if (action.split != 1 || action.dividend != 0) due.actions.push_back(action);
  }
  return due;
}

}  // namespace indaba::feeds
