#include "prices/periods.hpp"

#include <algorithm>

namespace indaba::files {
namespace {

namespace chrono = std::chrono;
using market::Date;

struct Length {
  std::string_view name;
  int days;
  int months;
  int slack_days;  ///< Holidays move stamps.
};
constexpr auto kLengths = std::to_array<Length>({{"weekly", 7, 0, 3},
                                                 {"fortnightly", 14, 0, 3},
                                                 {"monthly", 30, 1, 6},
                                                 {"quarterly", 91, 3, 7},
                                                 {"yearly", 365, 12, 7}});

/// Fewer steps than this may be long by chance.
constexpr std::uint64_t kFewestSteps = 3;
/// A month's first trading day is never later.
constexpr chrono::day kLastEarlyDay{7};
constexpr chrono::days kDay{1};

Date last_day_from(Date stamp, const Period& period) {
  if (period.months == 0) {
    // A holiday may have put the stamp off.
    const Date start = stamp - (chrono::weekday{stamp} - period.usual_weekday);
    return start + chrono::days{period.days} - kDay;
  }
  const chrono::year_month_day start{stamp};
  const chrono::day day = period.starts_with_month ? chrono::day{1} : start.day();
  return Date{(start.year() / start.month() + chrono::months{period.months}) / day} - kDay;
}

}  // namespace

Date Period::last_trading_day(Date stamp, const market::Calendar& calendar) const {
  const Date last = is_stamped_at_start ? last_day_from(stamp, *this) : stamp;
  for (Date day = last; day > last - chrono::days{days}; day -= kDay) {
    if (calendar.is_trading_day(day)) return day;
  }
  return last;
}

void PeriodVote::see_date(Date date) {
  ++dates_;
  ++dates_by_weekday_[chrono::weekday{date}.c_encoding()];
  dates_early_in_month_ += chrono::year_month_day{date}.day() <= kLastEarlyDay ? 1 : 0;
  if (date != latest_) latest_but_one_ = std::max(latest_but_one_, std::min(latest_, date));
  latest_ = std::max(latest_, date);
}

void PeriodVote::see_long_step(std::int64_t days) {
  for (std::size_t index = 0; index < kLengths.size(); ++index)
    steps_by_length_[index] += std::abs(days - kLengths[index].days) <= kLengths[index].slack_days ? 1 : 0;
}

std::optional<Period> PeriodVote::outcome(config::Stamp given) const {
  const auto* steps = std::ranges::max_element(steps_by_length_);
  if (*steps < kFewestSteps || *steps * 4 < steps_ * 3) return std::nullopt;
  const Length& length = kLengths.at(static_cast<std::size_t>(steps - steps_by_length_.begin()));
  const auto* usual = std::ranges::max_element(dates_by_weekday_);
  // A stock that seldom trades keeps to no day of the week.
  if (length.months == 0 && *usual * 2 < dates_) return std::nullopt;

  Period period{length.name, length.days, length.months};
  period.usual_weekday = chrono::weekday{static_cast<unsigned>(usual - dates_by_weekday_.begin())};
  period.starts_with_month = dates_early_in_month_ * 2 > dates_;
  // A Sunday may mark either. Taken for a start it can only make a price known late, and never early.
  const bool looks_like_start = length.months > 0
                                    ? period.starts_with_month
                                    : period.usual_weekday.c_encoding() <= chrono::Monday.c_encoding();
  period.is_stamped_at_start =
      given == config::Stamp::infer ? looks_like_start : given == config::Stamp::start;
  period.may_be_dated_late = given == config::Stamp::infer && looks_like_start && length.months == 0;
  return period;
}

std::optional<Date> PeriodVote::extra_last_date(const Period& period,
                                                const market::Calendar& calendar) const {
  const bool is_extra =
      period.last_trading_day(latest_, calendar) == period.last_trading_day(latest_but_one_, calendar);
  return is_extra && period.is_stamped_at_start ? std::optional{latest_} : std::nullopt;
}

}  // namespace indaba::files
