#include "mender.hpp"

#include <cmath>

#include <fmt/core.h>

#include "bar_repair.hpp"
#include "base/error.hpp"

namespace indaba::mend {
namespace {

using market::Observation;

/// Trading days without a bar that make a long gap.
constexpr int kLongGapDays = 10;
/// A smaller split cannot be told from a day's move.
constexpr double kVisibleSplitFactor = 1.2;

}  // namespace

Mender::Mender(const market::Calendar& calendar, std::vector<std::string> symbols, bool strict,
               std::size_t kept)
    : calendar_(&calendar),
      symbols_(std::move(symbols)),
      strict_(strict),
      findings_(kept),
      stocks_(symbols_.size()) {}

void Mender::announce(const market::CorporateAction& action, std::string place) {
  if (action.ex_date > today_ && std::ranges::find(actions_, action, &Announced::action) == actions_.end()) {
    actions_.push_back({action, std::move(place)});
  }
}

void Mender::turn_to(market::Date date) {
  if (date <= today_) return;
  today_ = date;
  const auto due = [date](const Announced& announced) { return announced.action.ex_date <= date; };
  for (const auto& announced : actions_) {
    if (due(announced)) apply(announced);
  }
  std::erase_if(actions_, due);
}

void Mender::apply(const Announced& announced) {
  const auto& [action, place] = announced;
  Stock& stock = stocks_[action.stock];
  if (stock.last_close == 0) return;
  const double close = stock.last_close / action.split;
  if (action.dividend >= close && !place.empty()) {
    throw InputError(fmt::format(
        "{}: {} {}: the dividend of {} is not below the last close, {:.7g}; is it in the prices' unit?",
        place, symbols_[action.stock], market::format_date(action.ex_date), action.dividend, close));
  }
  stock.last_close = std::max(close - action.dividend, 0.0);
  stock.split_since_close *= action.split;
}

void Mender::resume_after(const market::Event& event) {
  if (const auto* open = std::get_if<market::DayOpen>(&event)) {
    today_ = open->session.date;
    for (const auto& change : open->adjustments) stocks_[change.stock].last_close *= change.price_factor;
  } else if (const auto* slice = std::get_if<market::Slice>(&event)) {
    absorb(slice->quotes);
  } else if (const auto* close = std::get_if<market::DayClose>(&event)) {
    today_ = calendar_->zone().date_at(close->time);
    absorb(close->quotes);
  }
  std::erase_if(actions_, [this](const Announced& announced) { return announced.action.ex_date <= today_; });
}

void Mender::absorb(const std::vector<market::Quote>& quotes) {
  for (std::size_t stock = 0; stock < quotes.size(); ++stock) {
    stocks_[stock].last_close = quotes[stock].bar.close;
    stocks_[stock].last_traded = today_;
  }
}

bool Mender::drops(const Observation& observation, const Origin& origin) {
  // Two trades may well be alike.
  if (observation.kind == Observation::Kind::trade) return false;
  const bool daily = observation.kind == Observation::Kind::daily;
  const market::Bar& bar = observation.bar;
  if (daily && origin.has_volume && bar == market::Bar::flat(bar.close)) {
    report(Problem::filler, observation, origin, fmt::format("a filler at {} with no volume", bar.close));
    return true;
  }
  Reported& last = daily ? stocks_[observation.stock].last_daily : stocks_[observation.stock].last_bar;
  if (observation.time != last.time) {
    last = {observation.time, bar};
    return false;
  }
  if (bar != last.bar) {
    const auto spell = [](const market::Bar& b) {
      return fmt::format("{} {} {} {} {}", b.open, b.high, b.low, b.close, b.volume);
    };
    const auto detail =
        fmt::format("conflicting duplicates: {} here, but {} before", spell(bar), spell(last.bar));
    throw InputError(describe(Problem::duplicate, observation, origin, detail).message());
  }
  report(Problem::duplicate, observation, origin, "an exact duplicate");
  return true;
}

void Mender::mend(Observation& observation, const Origin& origin, bool within_hours) {
  if (!origin.missing_field.empty()) {
    report(Problem::missing_field, observation, origin,
           fmt::format("the {} is missing", origin.missing_field));
  }
  Stock& stock = stocks_[observation.stock];
  if (stock.split_since_close != 1 || !is_plainly_sound(observation.bar, stock.last_close)) {
    const RepairedBar repaired = repair_bar(observation.bar, stock.last_close);
    for (const auto& repair : repaired.repairs) report(repair.problem, observation, origin, repair.detail);
    observation.bar = repaired.bar;
    if (!within_hours) return;
    warn_of_jump(observation, origin);
    trust(observation, origin);
  } else if (within_hours) {
    trust(observation, origin);
  }
}

void Mender::warn_of_jump(const Observation& observation, const Origin& origin) {
  const Stock& stock = stocks_[observation.stock];
  const double close = observation.bar.close;
  const double split = stock.split_since_close;
  if (stock.last_close == 0) return;
  if (!within_factor(split, 1, kVisibleSplitFactor) &&
      within_factor(close, stock.last_close * split, std::sqrt(std::max(split, 1 / split)))) {
    report(Problem::split_not_in_prices, observation, origin,
           fmt::format("the close of {} shows no split of {}; if the prices are adjusted, do not declare it",
                       close, split));
  } else if (!within_factor(close, stock.last_close, kJumpFactor)) {
    report(Problem::jump, observation, origin,
           fmt::format("the close moves {:+.0f}%, from {:.7g} to {:.7g}",
                       (close / stock.last_close - 1) * 100, stock.last_close, close));
  }
}

void Mender::trust(const Observation& observation, const Origin& origin) {
  Stock& stock = stocks_[observation.stock];
  if (const int missed = days_missed(stock); missed >= kLongGapDays) {
    report(
        Problem::gap, observation, origin,
        fmt::format("no bar for {} trading days, since {}", missed, market::format_date(stock.last_traded)));
  }
  stock.last_close = observation.bar.close;
  stock.split_since_close = 1;
  stock.last_traded = today_;
  stock.reported_stopped = false;
}

/// Exact only from kLongGapDays up.
int Mender::days_missed(const Stock& stock) const {
  constexpr std::chrono::days kDay{1};
  if (stock.last_close == 0 || today_ - stock.last_traded <= kLongGapDays * kDay) return 0;
  return calendar_->trading_days(stock.last_traded + kDay, today_ - kDay);
}

void Mender::warn_of_stopped_stocks() {
  for (std::size_t id = 0; id < stocks_.size(); ++id) {
    Stock& stock = stocks_[id];
    if (stock.reported_stopped || days_missed(stock) < kLongGapDays) continue;
    stock.reported_stopped = true;
    findings_.note(Problem::stopped, [&] {
      return Finding{
          Problem::stopped, symbols_[id], market::format_date(stock.last_traded), "",
          fmt::format("its last bar; the close of {:.7g} is carried from there", stock.last_close)};
    });
  }
}

void Mender::report(Problem problem, const Observation& observation, const Origin& origin,
                    std::string_view detail) {
  if (strict_ && info(problem).is_repair) {
    throw InputError(describe(problem, observation, origin, detail).message() +
                     " (a repair, which --strict or data.strict forbids)");
  }
  findings_.note(problem, [&] { return describe(problem, observation, origin, detail); });
}

Finding Mender::describe(Problem problem, const Observation& observation, const Origin& origin,
                         std::string_view detail) const {
  const auto& zone = calendar_->zone();
  const bool daily = observation.kind == Observation::Kind::daily;
  return {problem, symbols_[observation.stock],
          daily ? market::format_date(zone.date_at(observation.time)) : zone.format(observation.time),
          origin.file.empty() ? "" : fmt::format("{}:{}", origin.file, origin.line), std::string{detail}};
}

}  // namespace indaba::mend
