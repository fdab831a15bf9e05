#include "market/calendar.hpp"

#include <fmt/core.h>

#include "base/error.hpp"

namespace indaba::market {
namespace {

constexpr Date kFirstDay = make_date(Calendar::kFirstYear, 1, 1);
constexpr Date kLastDay = make_date(Calendar::kLastYear, 12, 31);
constexpr std::chrono::seconds kLastSecondOfDay{24 * 60 * 60 - 1};

bool in_calendar(Date date) { return date >= kFirstDay && date <= kLastDay; }

/// Gauss's method: the Sunday after the Paschal full moon.
Date easter_sunday(int year) {
  const int century = year / 100;
  const int cycle = year % 19;
  int moon = (19 * cycle + 15 + century - century / 4 - (8 * century + 13) / 25) % 30;
  if (moon == 29 || (moon == 28 && cycle > 10)) --moon;
  const Date after_moon = make_date(year, 3, 22) + std::chrono::days{moon};
  return after_moon + (std::chrono::Sunday - std::chrono::weekday{after_moon});
}

Date unshifted_day(int year, const DayRule& rule) {
  if (rule.easter) return easter_sunday(year);
  if (!rule.weekday) return make_date(year, rule.month, rule.day);
  const auto month = std::chrono::year{year} / std::chrono::month{rule.month};
  return rule.nth < 0 ? Date{month / (*rule.weekday)[std::chrono::last]}
                      : Date{month / (*rule.weekday)[static_cast<unsigned>(rule.nth)]};
}

}  // namespace

Calendar::Calendar(CalendarRules rules)
    : rules_(std::move(rules)), holiday_((kLastDay - kFirstDay).count() + 1) {
  for (int year = kFirstYear; year <= kLastYear; ++year) {
    for (const auto& rule : rules_.holidays) {
      if (const auto date = day_in(year, rule)) holiday_[(*date - kFirstDay).count()] = true;
    }
    for (const auto& early : rules_.early_closes) {
      if (const auto date = day_in(year, early.day)) early_close_[*date] = early.close;
    }
  }
}

std::optional<Date> Calendar::day_in(int year, const DayRule& rule) const {
  if (year < rule.from_year || year > rule.to_year) return std::nullopt;
  constexpr std::chrono::days kDay{1};
  Date date = unshifted_day(year, rule) + std::chrono::days{rule.offset_days};
  const std::chrono::weekday weekday{date};
  if (rule.shift == DayRule::Shift::previous_trading_day) {
    while (in_calendar(date) && !is_trading_day(date)) date -= kDay;
  } else if (rule.shift != DayRule::Shift::none && weekday == std::chrono::Sunday) {
    date += kDay;
  } else if (rule.shift == DayRule::Shift::nearest_weekday && weekday == std::chrono::Saturday) {
    date -= kDay;
  }
  return in_calendar(date) ? std::optional{date} : std::nullopt;
}

bool Calendar::is_trading_day(Date date) const {
  return in_calendar(date) && rules_.weekdays[std::chrono::weekday{date}.c_encoding()] &&
         !holiday_[(date - kFirstDay).count()];
}

std::optional<Session> Calendar::session(Date date) const {
  if (!is_trading_day(date)) return std::nullopt;
  const auto early = early_close_.find(date);
  const WallTime midnight{date.time_since_epoch()};
  const Timestamp open = zone().to_utc(midnight + rules_.open);
  const std::chrono::seconds wall_close = early == early_close_.end() ? rules_.close : early->second;
  const Timestamp close = zone().to_utc(midnight + std::min(wall_close, kLastSecondOfDay));
  return Session{date, open, close - rules_.closing_auction, close, zone().offset_at(open)};
}

Session Calendar::session_from(Date date) const {
  for (Date day = date; day <= kLastDay; day += std::chrono::days{1}) {
    if (const auto found = session(day)) return *found;
  }
  throw InputError(fmt::format("calendar {} has no trading day from {} on", name(), format_date(date)));
}

Timestamp Calendar::within_its_day(Timestamp end) const {
  if (rules_.close < std::chrono::minutes{24 * 60 - 1}) return end;
  const Date day_before = zone().date_at(end - std::chrono::seconds{1});
  if (day_before == zone().date_at(end)) return end;
  const auto ended = session(day_before);
  return ended && end - ended->close <= std::chrono::minutes{1} ? ended->close : end;
}

BarGrid Calendar::with_breaks(BarGrid grid) const {
  grid.breaks = rules_.breaks;
  return grid;
}

int Calendar::trading_days(Date first, Date last) const {
  int count = 0;
  for (Date day = first; day <= last; day += std::chrono::days{1}) count += is_trading_day(day) ? 1 : 0;
  return count;
}

}  // namespace indaba::market
