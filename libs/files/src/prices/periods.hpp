#pragma once

#include <array>
#include <optional>
#include <string>

#include "config/data_settings.hpp"
#include "market/calendar.hpp"

namespace indaba::files {

/// The length of bars that are longer than a day, and how they are stamped.
struct Period {
  std::string_view name;  ///< As in `weekly`.
  int days = 7;           ///< Roughly, if it is counted in months.
  int months = 0;
  bool is_stamped_at_start = false;
  std::chrono::weekday usual_weekday;
  bool starts_with_month = false;
  /// It was taken for a week's start only by its weekday, which some tools give to a week's end.
  bool may_be_dated_late = false;

  /// The day on which the bar with this stamp closed.
  market::Date last_trading_day(market::Date stamp, const market::Calendar& calendar) const;
};

/// Is shown a file's dates, and finds whether its bars are longer than a day.
class PeriodVote {
 public:
  void see_date(market::Date date);
  /// Between two of a stock's rows.
  void see_step(std::int64_t days) {
    ++steps_;
    if (days > 3) see_long_step(days);
  }

  std::optional<Period> outcome(config::Stamp given) const;
  /// Yahoo ends with a row for the latest day, within the period of the row before.
  std::optional<market::Date> extra_last_date(const Period& period, const market::Calendar& calendar) const;

 private:
  void see_long_step(std::int64_t days);

  std::uint64_t steps_ = 0;
  std::array<std::uint64_t, 5> steps_by_length_{};
  std::uint64_t dates_ = 0;
  std::uint64_t dates_early_in_month_ = 0;
  std::array<std::uint64_t, 7> dates_by_weekday_{};
  market::Date latest_ = market::Date::min();
  market::Date latest_but_one_ = market::Date::min();
};

}  // namespace indaba::files
