#include "prices/survey.hpp"

#include <fmt/core.h>

namespace indaba::files {
namespace {

using std::chrono::seconds;

/// Longer than any session, and shorter than the time between two daily bars.
constexpr std::chrono::hours kLongestStep{12};
/// From here on, a time in UTC may be the next day's midnight at the exchange.
constexpr std::chrono::hours kEvening{21};

}  // namespace

Survey::Survey(const Sheet& sheet, const Layout& layout, Spelling spelling, const Context& context)
    : order(layout.has_several_date_columns()),
      as_written(*context.calendar, context.grid.bar_length),
      as_utc(*context.calendar, context.grid.bar_length),
      context_(&context),
      spelling_(spelling) {
  for (Entries entry(sheet, layout, spelling, context, Hashing::off); entry.next(); ++entries) {
    if (entry.moment_is_new()) see_moment(entry.moment(), entry.row().line());
    see_entry(entry);
  }
}

void Survey::see_moment(const Moment& moment, std::uint64_t line) {
  ordinal_ = moment.ordinal();
  if (ordinal_ < least_ordinal_) std::tie(least_ordinal_, earliest) = std::tie(ordinal_, moment);
  if (ordinal_ > most_ordinal_) std::tie(most_ordinal_, latest) = std::tie(ordinal_, moment);
  if (const market::Date day = context_->day_of(moment); std::exchange(day_, day) != day) {
    day_is_shut_ = !context_->calendar->is_trading_day(day);
    period.see_date(day);
  }
  if (!moment.clock && first_line_without_clock == 0) first_line_without_clock = line;
  timed_ = moment.clock && moment.clock->since_midnight.count() != 0;
  if (!timed_) return;

  const Clock& clock = *moment.clock;
  has_time_of_day = true;
  has_odd_seconds = has_odd_seconds || clock.since_midnight.count() % 60 != 0;
  has_fractions = has_fractions || clock.has_fraction;
  zone_in_doubt_ = !clock.utc_offset && !context_->given_zone;
  const market::Timestamp time = moment.in(context_->zone());
  as_written.move_to(time);
  if (!zone_in_doubt_) return;
  lacks_offsets = true;
  has_evening_without_offset = has_evening_without_offset || clock.since_midnight >= kEvening;
  const market::Timestamp time_in_utc{seconds{ordinal_}};
  exchange_is_off_utc = exchange_is_off_utc || time != time_in_utc;
  as_utc.move_to(time_in_utc);
}

inline void Survey::see_entry(const Entries& entry) {
  if (entry.stock() >= stocks_.size()) stocks_.resize(entry.stock() + 1);
  Stock& stock = stocks_[entry.stock()];
  std::optional<std::int64_t> step;
  if (stock.last_ordinal) see_step(step.emplace(ordinal_ - *stock.last_ordinal));
  stock.last_ordinal = ordinal_;
  if (!order.see(entry.stock(), day_, ordinal_, step)) {
    entry.row().fail(
        fmt::format("{} at {} is out of order; rows must be oldest first, newest first or "
                    "sorted by stock",
                    entry.symbols()[entry.stock()], shown(entry.row().cell(entry.series().date))));
  }

  if (!stock.listed && context_->wants(day_) && entry.is_priced()) {
    stock.listed = true;
    symbols.push_back(entry.symbols()[entry.stock()]);
  }
  // Vendors fill holidays with rows that have no volume.
  if (day_is_shut_ && context_->wants(day_) &&
      (entry.series().volume ? volume_of(entry) > 0 : entry.is_priced()))
    days_traded_while_shut.insert(day_);
  // Most entries need no more than their stamp and symbol, which keeps the survey quick.
  const bool volume_matters = !has_volume || (timed_ && (zone_in_doubt_ || as_written.is_at_an_edge()));
  const double volume = volume_matters ? volume_of(entry) : 0;
  has_volume = has_volume || volume > 0;
  if (timed_) as_written.count(volume);
  if (timed_ && zone_in_doubt_) as_utc.count(volume);
}

inline void Survey::see_step(std::int64_t step) {
  const seconds length{std::abs(step)};
  if (step == 0) {
    has_repeats = true;
  } else if (length < kLongestStep) {
    if (latest_step_ == nullptr || latest_step_->first != length)
      latest_step_ = &*steps.try_emplace(length).first;
    ++latest_step_->second;
  } else {
    period.see_step(std::chrono::round<std::chrono::days>(length).count());
  }
}

double Survey::volume_of(const Entries& entry) const {
  const OptionalColumn& column = entry.series().volume;
  return column ? parse_number(entry.row().cell(*column), spelling_.decimal).value_or(0) : 0;
}

}  // namespace indaba::files
