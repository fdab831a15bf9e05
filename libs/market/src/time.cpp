#include "market/time.hpp"

#include <fmt/compile.h>

namespace indaba::market {
namespace {

/// Whether `text` is `pattern` with a digit for each 0.
bool has_shape(std::string_view text, std::string_view pattern) {
  if (text.size() != pattern.size()) return false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    if (pattern[i] == '0' ? text[i] < '0' || text[i] > '9' : text[i] != pattern[i]) return false;
  }
  return true;
}

int two_digits(std::string_view text, std::size_t at) { return (text[at] - '0') * 10 + (text[at + 1] - '0'); }

std::optional<std::chrono::minutes> parse_offset(std::string_view text) {
  if (text == "Z") return std::chrono::minutes{0};
  if (!has_shape(text, "+00:00") && !has_shape(text, "-00:00")) return std::nullopt;
  if (two_digits(text, 1) > 14 || two_digits(text, 4) > 59) return std::nullopt;
  const std::chrono::minutes size{two_digits(text, 1) * 60 + two_digits(text, 4)};
  return text[0] == '-' ? -size : size;
}

}  // namespace

std::optional<Date> parse_date(std::string_view text) {
  if (!has_shape(text, "0000-00-00")) return std::nullopt;
  const auto date = std::chrono::year{two_digits(text, 0) * 100 + two_digits(text, 2)} / two_digits(text, 5) /
                    two_digits(text, 8);
  return date.ok() ? std::optional<Date>{date} : std::nullopt;
}

std::optional<Timestamp> parse_time(std::string_view text) {
  if (text.size() < 20 || !has_shape(text.substr(10, 9), "T00:00:00")) return std::nullopt;
  const auto date = parse_date(text.substr(0, 10));
  const auto offset = utc_offset_in(text);
  const int hour = two_digits(text, 11);
  const int minute = two_digits(text, 14);
  const int second = two_digits(text, 17);
  if (!date || !offset || hour > 23 || minute > 59 || second > 59) return std::nullopt;
  return *date + std::chrono::seconds{hour * 3600 + minute * 60 + second} - *offset;
}

std::optional<std::chrono::seconds> utc_offset_in(std::string_view text) {
  return text.size() < 20 ? std::nullopt : parse_offset(text.substr(19));
}

std::string format_date(Date date) {
  const std::chrono::year_month_day day{date};
  return fmt::format(FMT_COMPILE("{:04}-{:02}-{:02}"), static_cast<int>(day.year()),
                     static_cast<unsigned>(day.month()), static_cast<unsigned>(day.day()));
}

std::string format_time(Timestamp time, std::chrono::seconds utc_offset) {
  const Date date = std::chrono::floor<std::chrono::days>(time + utc_offset);
  const auto second = (time + utc_offset - date).count();
  const auto offset_minutes = std::abs(utc_offset.count()) / 60;
  return fmt::format(FMT_COMPILE("{}T{:02}:{:02}:{:02}{}{:02}:{:02}"), format_date(date), second / 3600,
                     second / 60 % 60, second % 60, utc_offset.count() < 0 ? '-' : '+', offset_minutes / 60,
                     offset_minutes % 60);
}

}  // namespace indaba::market
