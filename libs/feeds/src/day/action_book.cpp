#include "day/action_book.hpp"

#include <algorithm>
#include <limits>

namespace indaba::feeds {
namespace {

constexpr auto kLastStock = std::numeric_limits<market::StockId>::max();
/// An ex-date on which the exchange is shut takes effect within this time.
constexpr std::chrono::days kLongestClosure{7};

}  // namespace

void ActionBook::follow(const market::Event& event) {
  if (const auto* open = std::get_if<market::DayOpen>(&event)) {
    opened_ = open->session.date;
    last_adjustments_ = open->adjustments;
    reported_.erase(reported_.begin(), reported_.upper_bound({opened_, kLastStock}));
    taken_.erase(taken_.begin(), taken_.lower_bound({opened_, 0}));
    for (const auto& adjustment : open->adjustments) taken_.insert({opened_, adjustment.stock});
  }
}

void ActionBook::declare(std::span<const market::CorporateAction> actions) {
  declared_.clear();
  for (const auto& action : actions) declared_[{action.ex_date, action.stock}] = action;
}

bool ActionBook::report(const market::CorporateAction& action) {
  const Key key{action.ex_date, action.stock};
  const bool withdraws = action.split == 1 && action.dividend == 0 && !action.delisted_at;
  if (action.ex_date <= opened_) return !withdraws && taken_.contains(key);
  if (withdraws) {
    reported_.erase(key);
    return true;
  }
  market::CorporateAction& known = reported_.try_emplace(key, action).first->second;
  if (action.split != 1) known.split = action.split;
  if (action.dividend != 0) known.dividend = action.dividend;
  if (action.delisted_at) known.delisted_at = action.delisted_at;
  return true;
}

void ActionBook::withdraw_reports(market::StockId stock) {
  std::erase_if(reported_, [stock](const auto& entry) { return entry.second.stock == stock; });
}

/// An ex-date that is put off by a day is often corrected only once the first date has been acted on.
bool ActionBook::was_moved(const market::CorporateAction& action, bool is_declared) const {
  const auto is_alike = [&action](const auto& other) {
    return other.stock == action.stock && other.split == action.split && other.dividend == action.dividend &&
           other.delisted_at == action.delisted_at;
  };
  if (std::ranges::none_of(last_adjustments_, is_alike)) return false;
  return !is_declared || std::none_of(declared_.lower_bound({opened_ - kLongestClosure, 0}),
                                      declared_.upper_bound({opened_, kLastStock}),
                                      [&](const auto& entry) { return is_alike(entry.second); });
}

ActionBook::Due ActionBook::take_due(market::Date date) {
  Actions waiting;
  for (const Actions* source : {&declared_, &reported_}) {
    waiting.insert(source->upper_bound({opened_, kLastStock}),
                   source->upper_bound({std::max(date, opened_), kLastStock}));
  }
  Due due;
  for (const auto& [key, action] : waiting) {
    if (!taken_.insert(key).second) continue;
    const bool is_declared = declared_.contains(key);
    (was_moved(action, is_declared) ? due.moved
     : is_declared                  ? due.declared
                                    : due.reported)
        .push_back(action);
  }
  return due;
}

std::vector<market::CorporateAction> ActionBook::declared_for(market::StockId stock) const {
  std::vector<market::CorporateAction> actions;
  for (const auto& [key, action] : declared_) {
    if (action.stock == stock) actions.push_back(action);
  }
  return actions;
}

}  // namespace indaba::feeds
