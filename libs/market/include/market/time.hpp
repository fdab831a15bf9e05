#pragma once

#include <chrono>
#include <optional>
#include <string>
#include <string_view>

namespace indaba::market {

/// An instant, in UTC.
using Timestamp = std::chrono::sys_seconds;
/// What a clock on some wall reads; a TimeZone makes it an instant.
using WallTime = std::chrono::local_seconds;
/// A day of the exchange's calendar.
using Date = std::chrono::sys_days;

constexpr Date make_date(int year, unsigned month, unsigned day) {
  return Date{std::chrono::year{year} / std::chrono::month{month} / std::chrono::day{day}};
}

/// Reads exactly `2018-03-16`.
std::optional<Date> parse_date(std::string_view text);
/// Reads exactly `2018-03-16T09:15:00+02:00` or `2018-03-16T07:15:00Z`.
std::optional<Timestamp> parse_time(std::string_view text);
/// The offset that such a time is written with.
std::optional<std::chrono::seconds> utc_offset_in(std::string_view text);

std::string format_date(Date date);
/// As `2018-03-16T09:15:00+02:00`.
std::string format_time(Timestamp time, std::chrono::seconds utc_offset);

}  // namespace indaba::market
