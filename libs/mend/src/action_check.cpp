#include "action_check.hpp"

#include <algorithm>
#include <utility>

#include <fmt/core.h>

#include "base/error.hpp"

namespace indaba::mend {
namespace {

using market::CorporateAction;
using market::Observation;

/// An action that moves the price by this factor stands out from a day's move.
constexpr double kPlainFactor = 1.2;
/// A smaller split is judged by the open and the close together, and one below this is taken on trust.
constexpr double kFaintestSplitFactor = 1.045;
/// Of the price.
constexpr double kLargestVendorsDividend = 0.5;

bool reaches(double factor, double threshold) { return factor >= threshold || factor * threshold <= 1; }

bool does_nothing(const CorporateAction& action) {
  return action.split == 1 && action.dividend == 0 && !action.delisted_at;
}

}  // namespace

ActionCheck::ActionCheck(std::vector<StockPast>& pasts, market::Assembler& assembler, Reporter& reporter,
                         Units units, bool applies_all)
    : pasts_(&pasts),
      assembler_(&assembler),
      reporter_(&reporter),
      units_(units),
      applies_all_(applies_all) {}

void ActionCheck::announce(const CorporateAction& action, ActionOrigin origin) {
  if (action.ex_date <= last_opened_) return;
  const auto [first, last] = announced_.equal_range(action.ex_date);
  if (std::none_of(first, last, [&](const auto& entry) { return entry.second.action == action; }))
    announced_.emplace(action.ex_date, Announced{action, std::move(origin)});
}

void ActionCheck::take_due(market::Date date) {
  if (std::exchange(today_, date) != date) {
    for (market::StockId stock = 0; stock < pasts_->size(); ++stock) {
      const double split = std::exchange((*pasts_)[stock].mistaken_split, 1);
      if (split != 1) apply({date, stock, 1 / split});
    }
  }
  while (!announced_.empty() && announced_.begin()->first <= date)
    take(std::move(announced_.extract(announced_.begin()).mapped()));
}

void ActionCheck::mark_opened(market::Date date) {
  last_opened_ = today_ = date;
  announced_.erase(announced_.begin(), announced_.upper_bound(last_opened_));
  due_.clear();
}

void ActionCheck::take(Announced announced) {
  CorporateAction& action = announced.action;
  StockPast& past = (*pasts_)[action.stock];
  if (past.delisted || action.ex_date <= last_opened_) return;
  if (past.last_close == 0) {
    // Before a stock's first price there is nothing to adjust or settle, but a delisting still ends its rows.
    past.delisted = action.delisted_at.has_value();
    if (past.delisted) assembler_->recall_delisting(action.stock);
    return;
  }
  if (is_absurd_dividend(announced, past.last_close)) action.dividend = 0;
  if (does_nothing(action)) return;
  apply(action);
  past.unconfirmed_split *= action.split;
  if (!action.delisted_at) return;
  past.delisted = true;
  if (*action.delisted_at > 0 && reaches(*action.delisted_at / past.last_close, kJumpFactor)) {
    reporter_->warn(
        Problem::jump, action.stock, today_,
        fmt::format("it is delisted at {}, after a close of {:.7g}; is that right, and in the prices' unit?",
                    *action.delisted_at, past.last_close));
  }
}

bool ActionCheck::is_absurd_dividend(const Announced& announced, double close) {
  const auto& [action, origin] = announced;
  const double close_after_split = close / action.split;
  const bool is_doubtful = origin.by_vendor && action.dividend >= close_after_split * kLargestVendorsDividend;
  if (action.dividend >= 0 && market::price_factor(action, close) > 0 && !is_doubtful) return false;
  if (!origin.place.empty() && !origin.by_vendor) {
    throw InputError(fmt::format(
        "{}: {} {}: the dividend of {} is not below the last close, {:.7g}; is it in the prices' unit?",
        origin.place, reporter_->symbols()[action.stock], market::format_date(action.ex_date),
        action.dividend, close_after_split));
  }
  reporter_->warn(Problem::absurd_dividend, action.stock, action.ex_date,
                  fmt::format("ignoring the dividend of {}, which cannot be in the unit of a close of {:.7g}",
                              action.dividend, close_after_split));
  return true;
}

void ActionCheck::apply(const CorporateAction& action) {
  double& close = (*pasts_)[action.stock].last_close;
  close *= market::price_factor(action, close);
  due_[action.stock].actions.push_back(action);
  assembler_->announce(action);
}

/// Tells the assembler of a change to what is due, and works the last close out afresh.
void ActionCheck::amend(market::StockId stock) {
  auto& actions = due_[stock].actions;
  std::erase_if(actions, does_nothing);
  assembler_->amend(stock, actions);
  double& close = (*pasts_)[stock].last_close = assembler_->last_close(stock);
  for (const auto& action : actions) close *= market::price_factor(action, close);
}

void ActionCheck::hold_against(Observation& observation, const Origin& origin) {
  StockPast& past = (*pasts_)[observation.stock];
  if (past.unconfirmed_split != 1) judge_split(observation, origin);
  const auto due = due_.find(observation.stock);
  if (due != due_.end() && !std::exchange(due->second.is_judged, true) && !applies_all_)
    judge_dividends(observation, origin);
  if (past.mistaken_split == 1) return;
  market::Bar& bar = observation.bar;
  for (double* price : {&bar.open, &bar.high, &bar.low, &bar.close}) *price /= past.mistaken_split;
  bar.volume *= past.mistaken_split;
}

/// Whether a price is likelier to follow a close of `one` than of `other`. A flip of its unit may come with
/// either, but counts against it.
bool ActionCheck::is_nearer(double price, double one, double other, int last_shift) const {
  const auto misfit = [&](double close) {
    const int shift = units_.shift_of_close(price, close, last_shift);
    return distance(units_.shifted(price, shift), close) +
           (shift == last_shift ? 0 : distance(kPlainFactor, 1));
  };
  return misfit(one) < misfit(other);
}

void ActionCheck::judge_split(Observation& observation, const Origin& origin) {
  StockPast& past = (*pasts_)[observation.stock];
  const double split = std::exchange(past.unconfirmed_split, 1);
  const auto is_unsplit = [&](double price) {
    return is_nearer(price, past.last_close * split, past.last_close, past.unit_shift);
  };
  const market::Bar& bar = observation.bar;
  const bool is_belied = reaches(split, kFaintestSplitFactor) && is_unsplit(bar.close) &&
                         (reaches(split, kPlainFactor) || is_unsplit(bar.open));
  if (!is_belied) {
    warn_of_misfit(split, observation, origin);
    if (!applies_all_) restate_prices_from_before(split, observation, origin);
    return;
  }
  reporter_->report(Problem::split_not_in_prices, observation, origin,
                    fmt::format("the close of {} shows no split of {}{}", bar.close, split,
                                applies_all_ ? ", but this run began under rules that apply it all the same"
                                             : "; the prices may be adjusted already, or the date wrong"));
  if (applies_all_) return;
  if (last_opened_ == today_) {
    past.mistaken_split = split;
    return;
  }
  // One that went out at an earlier open, while the stock had no price, is undone at this one.
  auto& actions = due_[observation.stock].actions;
  double left = split;
  for (auto& action : actions) {
    if (left != 1) left /= std::exchange(action.split, 1);
  }
  if (left != 1) actions.push_back({today_, observation.stock, 1 / left});
  amend(observation.stock);
}

/// A wrong ratio leaves a move that may be too small to be reported as a jump of its own.
void ActionCheck::warn_of_misfit(double split, const Observation& observation, const Origin& origin) {
  const double move = observation.bar.close / (*pasts_)[observation.stock].last_close;
  if (!reaches(split, kPlainFactor) || !reaches(move, kPlainFactor) || !within_factor(move, 1, kJumpFactor))
    return;
  reporter_->report(Problem::jump, observation, origin,
                    fmt::format("the close moves {:+.0f}% beyond the split of {}; is the ratio right?",
                                (move - 1) * 100, split));
}

/// A weekly bar may open before its split, and some vendors fill an open with the close before it.
void ActionCheck::restate_prices_from_before(double split, Observation& observation, const Origin& origin) {
  if (!reaches(split, kJumpFactor)) return;
  market::Bar& bar = observation.bar;
  bool is_restated = false;
  for (double* price : {&bar.open, &bar.high, &bar.low}) {
    const double restated = *price / split;
    if (!within_factor(restated, bar.close, kPlainFactor) || within_factor(*price, bar.close, kPlainFactor))
      continue;
    reporter_->report(Problem::absurd_field, observation, origin,
                      fmt::format("{} is from before the split, and becomes {:.7g}", *price, restated));
    *price = restated;
    is_restated = true;
  }
  if (is_restated) std::tie(bar.low, bar.high) = std::minmax({bar.open, bar.high, bar.low, bar.close});
}

void ActionCheck::judge_dividends(const Observation& observation, const Origin& origin) {
  const StockPast& past = (*pasts_)[observation.stock];
  auto& actions = due_[observation.stock].actions;
  double unpaid = assembler_->last_close(observation.stock);
  for (const auto& action : actions) unpaid /= action.split;
  const double close = observation.bar.close;
  if (unpaid < past.last_close * kPlainFactor || !is_nearer(close, unpaid, past.last_close, past.unit_shift))
    return;
  reporter_->report(Problem::dividend_not_in_prices, observation, origin,
                    fmt::format("the close of {} after {:.7g} shows no dividend of {:.7g}; the prices may be "
                                "adjusted already, or in another unit",
                                close, unpaid, unpaid - past.last_close));
  for (auto& action : actions) action.dividend = 0;
  amend(observation.stock);
}

}  // namespace indaba::mend
