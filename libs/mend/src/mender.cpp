#include "mender.hpp"

#include <utility>

#include <fmt/core.h>

#include "base/error.hpp"

namespace indaba::mend {
namespace {

using market::Observation;

/// Trading days without a bar that make a long gap.
constexpr int kLongGapDays = 10;

}  // namespace

Mender::Mender(const market::Calendar& calendar, std::vector<StockPast>& pasts, Reporter& reporter,
               Units units, int days_a_bar)
    : calendar_(&calendar),
      pasts_(&pasts),
      reporter_(&reporter),
      units_(units),
      counts_by_calendar_(days_a_bar == 1 && !calendar.follows_the_data()),
      stocks_(pasts.size()) {}

void Mender::turn_to(market::Date date) {
  if (date <= today_) return;
  today_ = date;
  ++turns_;
}

void Mender::absorb(const std::vector<market::StockBar>& stock_bars) {
  for (std::size_t stock = 0; stock < stock_bars.size(); ++stock) {
    double& close = (*pasts_)[stock].last_close;
    if (close == 0) mark_traded(stocks_[stock]);
    close = stock_bars[stock].bar.close;
  }
}

void Mender::take_all_as_traded() {
  for (Stock& stock : stocks_) mark_traded(stock);
}

void Mender::mark_traded(Stock& stock) const {
  stock.last_traded = today_;
  stock.last_traded_turn = turns_;
  stock.reported_stopped = false;
}

bool Mender::drops(const Observation& observation, const Origin& origin) {
  // Two trades may well be alike.
  if (observation.kind == Observation::Kind::trade) return false;
  const bool daily = observation.kind == Observation::Kind::daily;
  const market::Bar& bar = observation.bar;
  if (daily && origin.has_volume && bar == market::Bar::flat(bar.close)) {
    reporter_->report(Problem::filler, observation, origin,
                      fmt::format("a filler at {} with no volume", bar.close));
    return true;
  }
  Reported& last = daily ? stocks_[observation.stock].last_daily : stocks_[observation.stock].last_bar;
  if (observation.time != last.time) {
    last.time = observation.time;
    last.bar = bar;
    last.line = origin.line;
    if (std::exchange(last.file_as_given, origin.file.data()) != origin.file.data()) last.file = origin.file;
    return false;
  }
  if (bar != last.bar) refuse_conflict(observation, origin, last);
  reporter_->report(Problem::duplicate, observation, origin, "an exact duplicate");
  return true;
}

void Mender::refuse_conflict(const Observation& observation, const Origin& origin,
                             const Reported& last) const {
  const auto spell = [](const market::Bar& b) {
    return fmt::format("{} {} {} {} {}", b.open, b.high, b.low, b.close, b.volume);
  };
  const auto detail = fmt::format(
      "conflicting duplicates: {} here, but {} {}{}", spell(observation.bar), spell(last.bar),
      last.file.empty() ? "before" : fmt::format("at {}:{}", last.file, last.line),
      last.file == origin.file ? "" : "; if the two files are of different stocks, give each its own symbol");
  throw InputError(reporter_->describe(Problem::duplicate, observation, origin, detail).message());
}

void Mender::mend(Observation& observation, const Origin& origin, bool within_hours) {
  if (!origin.missing_field.empty()) {
    reporter_->report(Problem::missing_field, observation, origin,
                      fmt::format("the {} is missing", origin.missing_field));
  }
  StockPast& past = (*pasts_)[observation.stock];
  int shift = 0;
  if (!is_plainly_sound(observation.bar, past.last_close)) {
    const RepairedBar repaired = repair_bar(observation.bar, past.last_close, past.unit_shift, units_);
    for (const auto& repair : repaired.repairs)
      reporter_->report(repair.problem, observation, origin, repair.detail);
    observation.bar = repaired.bar;
    shift = repaired.shift;
    if (within_hours) warn_of_jump(observation, origin);
  }
  if (!within_hours) return;
  trust(observation, origin);
  past.unit_shift = shift;
}

void Mender::warn_of_jump(const Observation& observation, const Origin& origin) {
  const double last_close = (*pasts_)[observation.stock].last_close;
  const double close = observation.bar.close;
  if (last_close == 0 || within_factor(close, last_close, kJumpFactor)) return;
  reporter_->report(Problem::jump, observation, origin,
                    fmt::format("the close moves {:+.0f}%, from {:.7g} to {:.7g}",
                                (close / last_close - 1) * 100, last_close, close));
}

void Mender::trust(const Observation& observation, const Origin& origin) {
  Stock& stock = stocks_[observation.stock];
  if (const int missed = days_missed(observation.stock); missed >= kLongGapDays) {
    reporter_->report(
        Problem::gap, observation, origin,
        fmt::format("no bar for {} trading days, since {}", missed, market::format_date(stock.last_traded)));
  }
  (*pasts_)[observation.stock].last_close = observation.bar.close;
  mark_traded(stock);
}

/// Exact only from kLongGapDays up.
int Mender::days_missed(std::size_t stock) const {
  constexpr std::chrono::days kDay{1};
  const market::Date last_traded = stocks_[stock].last_traded;
  if ((*pasts_)[stock].last_close == 0 || today_ - last_traded <= kLongGapDays * kDay) return 0;
  return counts_by_calendar_ ? calendar_->trading_days(last_traded + kDay, today_ - kDay)
                             : turns_ - stocks_[stock].last_traded_turn - 1;
}

void Mender::warn_of_stopped_stocks() {
  for (market::StockId id = 0; id < stocks_.size(); ++id) {
    Stock& stock = stocks_[id];
    const StockPast& past = (*pasts_)[id];
    if (stock.reported_stopped || past.delisted || days_missed(id) < kLongGapDays) continue;
    stock.reported_stopped = true;
    reporter_->warn(Problem::stopped, id, stock.last_traded,
                    fmt::format("its last bar; the close of {:.7g} is carried from there, unless "
                                "data.actions says that it was delisted or renamed",
                                past.last_close));
  }
}

}  // namespace indaba::mend
