#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

#include "market/price_unit.hpp"
#include "market/session.hpp"
#include "market/time_zone.hpp"

namespace indaba::market {

/// Picks at most one day in each year.
struct DayRule {
  enum class Shift { none, sunday_to_monday, nearest_weekday, previous_trading_day };

  bool easter = false;  ///< Start from Easter Sunday, not from `month`.
  unsigned month = 1;
  unsigned day = 1;
  std::optional<std::chrono::weekday> weekday;  ///< With `nth`, in place of `day`.
  int nth = 1;                                  ///< -1 is the month's last.
  int offset_days = 0;
  Shift shift = Shift::none;
  int from_year = 0;
  int to_year = 9999;
};

/// What a calendar file says. Hours are wall times, from midnight.
struct CalendarRules {
  struct EarlyClose {
    DayRule day;
    std::chrono::minutes close;
  };

  std::string name;
  TimeZone zone;
  std::chrono::minutes open{};
  std::chrono::minutes close{};  ///< 24 hours for a day that ends at midnight.
  std::chrono::minutes closing_auction{};
  std::vector<DayRule> holidays;
  std::vector<EarlyClose> early_closes;
  double transfer_tax_percent = 0;
  PriceUnit price_unit;
  std::array<bool, 7> weekdays{false, true, true, true, true, true, false};  ///< From Sunday.
  std::vector<Break> breaks;
  bool follows_the_data = false;  ///< The trading days are those that the data has; any day may be one.
};

/// An exchange's trading days and hours. It is shut outside the years below.
///
/// A day that runs to midnight closes a second before it, so that every time of a session has its date.
class Calendar {
 public:
  static constexpr int kFirstYear = 1900;
  static constexpr int kLastYear = 2199;

  explicit Calendar(CalendarRules rules);

  const std::string& name() const { return rules_.name; }
  double transfer_tax_percent() const { return rules_.transfer_tax_percent; }
  const PriceUnit& price_unit() const { return rules_.price_unit; }
  const TimeZone& zone() const { return rules_.zone; }
  bool follows_the_data() const { return rules_.follows_the_data; }
  bool is_shut_at_weekends() const { return !rules_.weekdays.front() && !rules_.weekdays.back(); }
  /// Whether a day's close is the next day's open, give or take a minute.
  bool is_round_the_clock() const { return rules_.close - rules_.open >= std::chrono::minutes{24 * 60 - 1}; }
  BarGrid with_breaks(BarGrid grid) const;

  bool is_trading_day(Date date) const;
  std::optional<Session> session(Date date) const;
  /// The first session on or after `date`. Throws InputError past the calendar's last year.
  Session session_from(Date date) const;
  /// For the end of a bar or a second. If it is the midnight at which a day ends, that day's close.
  Timestamp within_its_day(Timestamp end) const;
  /// Counts both ends.
  int trading_days(Date first, Date last) const;

 private:
  std::optional<Date> day_in(int year, const DayRule& rule) const;

  CalendarRules rules_;
  std::vector<bool> holiday_;  // By day, from the start of kFirstYear.
  std::map<Date, std::chrono::minutes> early_close_;
};

}  // namespace indaba::market
