#include "day_check.hpp"

#include <algorithm>
#include <cstdlib>

#include <fmt/core.h>

#include "base/error.hpp"

namespace indaba::mend {
namespace {

/// An official close is well outside the day's bars if it is beyond them by this factor.
constexpr double kApartFactor = 1.02;
/// So many such days in a row, all on one side, are no accident of the closing auction.
constexpr int kDaysOnAnotherBasis = 5;
/// A day's bars may end this long before trading does, or twice the longest silence so far if that is more.
constexpr std::chrono::seconds kOrdinarySilence = std::chrono::hours{1};

}  // namespace

DayCheck::DayCheck(const market::Calendar& calendar, const std::vector<std::string>& symbols,
                   Findings& findings, const MendingRules& rules)
    : calendar_(&calendar),
      symbols_(&symbols),
      findings_(&findings),
      files_(rules.files),
      expects_every_day_(rules.days_a_bar == 1 && !calendar.follows_the_data()),
      stocks_(symbols.size()) {}

void DayCheck::follow(std::span<const market::Event> events) {
  for (const auto& event : events) {
    if (const auto* close = std::get_if<market::DayClose>(&event)) judge(*close);
    resume_after(event);
  }
}

void DayCheck::resume_after(const market::Event& event) {
  if (const auto* slice = std::get_if<market::Slice>(&event)) {
    take(*slice);
  } else if (const auto* open = std::get_if<market::DayOpen>(&event)) {
    session_ = open->session;
  } else if (const auto* close = std::get_if<market::DayClose>(&event)) {
    next_date_ = calendar_->zone().date_at(close->next_open);
    for (Stock& stock : stocks_) stock = {.days_apart = stock.days_apart};
  }
}

void DayCheck::take(const market::Slice& slice) {
  if (std::ranges::none_of(slice.stock_bars, &market::StockBar::traded)) return;
  const market::Timestamp silent_since = std::max(last_bar_.value_or(session_.open), session_.open);
  longest_silence_ = std::max(longest_silence_, slice.end - silent_since);
  last_bar_ = slice.end;
  if (files_ && files_->in_daily.empty()) return;  // No close will need the range.
  for (std::size_t id = 0; id < stocks_.size(); ++id) {
    const market::StockBar& stock_bar = slice.stock_bars[id];
    if (!stock_bar.traded()) continue;
    stocks_[id].low = std::min(stocks_[id].low, stock_bar.bar.low);
    stocks_[id].high = std::max(stocks_[id].high, stock_bar.bar.high);
  }
}

void DayCheck::judge(const market::DayClose& close) {
  if (files_) {
    if (expects_every_day_) warn_of_missing_days();
    warn_of_missing_bars();
    if (!files_->in_bars.empty() && !files_->in_daily.empty()) {
      if (!next_date_) warn_of_unmatched_stocks(*files_);
      warn_of_missing_closes(*files_);
    }
  }
  for (std::size_t id = 0; id < stocks_.size(); ++id) {
    if (stocks_[id].has_bars() && stocks_[id].has_official) compare(id, close.stock_bars[id].bar);
  }
}

void DayCheck::compare(std::size_t id, const market::Bar& official) {
  Stock& stock = stocks_[id];
  const bool above = official.close > stock.high * kApartFactor;
  const bool below = official.close * kApartFactor < stock.low;
  // Then the price did move, after the last bar.
  const bool holds_the_bars = official.low <= stock.low && official.high >= stock.high;
  if ((!above && !below) || holds_the_bars) {
    stock.days_apart = 0;
    return;
  }
  stock.days_apart = above ? std::max(stock.days_apart, 0) + 1 : std::min(stock.days_apart, 0) - 1;
  const auto detail = fmt::format("the official close is {:.7g}, but the bars run from {:.7g} to {:.7g}",
                                  official.close, stock.low, stock.high);
  if (files_ && std::abs(stock.days_apart) >= kDaysOnAnotherBasis) {
    throw InputError(fmt::format(
        "data.bars and data.daily are on different bases, which would make a false profit: {} closes {} its "
        "bars {} days in a row (on {} {}); if one is adjusted for splits or dividends, both must be",
        (*symbols_)[id], above ? "above" : "below", kDaysOnAnotherBasis, market::format_date(session_.date),
        detail));
  }
  warn(Problem::close_outside_bars, (*symbols_)[id], session_.date, detail);
}

void DayCheck::warn_of_missing_days() {
  for (auto date = next_date_.value_or(session_.date); date < session_.date; date += std::chrono::days{1}) {
    if (calendar_->is_trading_day(date))
      warn(Problem::missing_day, "", date, "the calendar has the exchange open");
  }
}

void DayCheck::warn_of_missing_bars() {
  // Daily history may well start before the bars do.
  if (!last_bar_) return;
  if (*last_bar_ <= session_.open) {
    warn(Problem::no_bars, "", session_.date, "only the daily step is traded");
  } else if (session_.continuous_end - *last_bar_ > std::max(kOrdinarySilence, 2 * longest_silence_)) {
    warn(Problem::short_day, "", session_.date,
         fmt::format("the last bar ends at {}, and its prices are carried on",
                     calendar_->zone().format(*last_bar_)));
  }
}

void DayCheck::warn_of_unmatched_stocks(const Coverage& files) {
  const auto& [in_bars, in_daily] = files;
  for (std::size_t id = 0; id < stocks_.size(); ++id) {
    if (in_bars[id] == in_daily[id]) continue;
    warn(Problem::unmatched_stock, (*symbols_)[id], session_.date,
         in_bars[id] ? "in data.bars, but not in data.daily" : "in data.daily, but not in data.bars");
  }
}

void DayCheck::warn_of_missing_closes(const Coverage& files) {
  std::vector<std::size_t> lacking;
  for (std::size_t id = 0; id < stocks_.size(); ++id) {
    if (stocks_[id].has_bars() && !stocks_[id].has_official && files.in_daily[id]) lacking.push_back(id);
  }
  if (lacking.empty()) return;
  warn(Problem::no_official_close, (*symbols_)[lacking.front()], session_.date,
       lacking.size() == 1
           ? "its last bar stands in for the close"
           : fmt::format("its last bar stands in for the close, as for {} more", lacking.size() - 1));
}

void DayCheck::warn(Problem problem, const std::string& symbol, market::Date date,
                    const std::string& detail) {
  findings_->note(problem, [&] { return Finding{problem, symbol, market::format_date(date), "", detail}; });
}

}  // namespace indaba::mend
