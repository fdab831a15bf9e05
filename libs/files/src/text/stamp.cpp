#include "text/stamp.hpp"

#include <charconv>
#include <cmath>
#include <string>

#include "market/calendar.hpp"
#include "text/number.hpp"
#include "text/scanner.hpp"

namespace indaba::files {
namespace {

using config::DateOrder;
using std::chrono::seconds;

constexpr auto kMonthNames =
    std::to_array<std::string_view>({"january", "february", "march", "april", "may", "june", "july", "august",
                                     "september", "october", "november", "december"});
constexpr auto kAfrikaansMonths = std::to_array<std::string_view>(
    {"jan", "feb", "mrt", "apr", "mei", "jun", "jul", "aug", "sep", "okt", "nov", "des"});
constexpr auto kWeekdayNames = std::to_array<std::string_view>(
    {"monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday"});
constexpr auto kOrdinalEndings = std::to_array<std::string_view>({"st", "nd", "rd", "th"});

/// The place, from 1, of the name that `word` abbreviates; 0 if there is none.
int place_among(std::string_view word, std::span<const std::string_view> names) {
  const std::string lower = lower_case(word);
  const auto name = std::ranges::find_if(names, [&](std::string_view n) { return n.starts_with(lower); });
  return word.size() < 3 || name == names.end() ? 0 : static_cast<int>(name - names.begin()) + 1;
}

int full_year(int year) {
  constexpr int kFirstOfLastCentury = 50;
  if (year >= 100) return year;
  return year + (year < kFirstOfLastCentury ? 2000 : 1900);
}

Stamp stamp_at(market::Timestamp time, bool has_fraction, std::optional<seconds> utc_offset) {
  const auto day = std::chrono::floor<std::chrono::days>(time);
  const std::chrono::year_month_day date{day};
  return {{static_cast<int>(date.year()), static_cast<int>(static_cast<unsigned>(date.month())),
           static_cast<int>(static_cast<unsigned>(date.day()))},
          false,
          Clock{time - day, has_fraction, utc_offset}};
}

/// In seconds, or thousandths, millionths or billionths of them.
std::optional<Stamp> parse_unix_time(std::string_view whole, std::string_view fraction) {
  const std::size_t finer = (whole.size() - 8) / 3 * 3;
  const std::string_view in_seconds = whole.substr(0, whole.size() - finer);
  if (finer > 9 || in_seconds.size() < 9) return std::nullopt;
  std::int64_t count = 0;
  std::from_chars(in_seconds.data(), in_seconds.data() + in_seconds.size(), count);
  const bool has_fraction = whole.find_first_not_of('0', in_seconds.size()) != std::string_view::npos ||
                            fraction.find_first_not_of('0') != std::string_view::npos;
  return stamp_at(market::Timestamp{seconds{count}}, has_fraction, seconds{0});
}

Stamp parse_spreadsheet_days(std::string_view text) {
  const auto mark = text.find(',') == std::string_view::npos ? DecimalMark::point : DecimalMark::comma;
  const seconds since_day_zero{std::llround(parse_number(text, mark).value_or(0) * 86400)};
  return stamp_at(market::make_date(1899, 12, 30) + since_day_zero, false, std::nullopt);
}

std::optional<Stamp> with_clock(Stamp stamp, Scanner& text) {
  text.take_while([](char letter) { return !is_visible_ascii(letter) || letter == ',' || letter == '_'; });
  if (text.done()) return stamp;
  text.take("Tt");
  stamp.clock = parse_clock(text.rest());
  return stamp.clock ? std::optional{stamp} : std::nullopt;
}

/// 20180316, perhaps with a time, or a count of seconds or days.
std::optional<Stamp> parse_digit_run(std::string_view text) {
  Scanner rest{text};
  const std::string_view run = rest.digits();
  if (run.size() == 8 || run.size() == 12 || run.size() == 14) {
    const Stamp day{{value_of(run.substr(0, 4)), value_of(run.substr(4, 2)), value_of(run.substr(6, 2))}};
    Scanner after_day{text.substr(8)};
    if (day.date(DateOrder::ymd)) return with_clock(day, after_day);
  }
  const std::string_view fraction = rest.take(".,") ? rest.digits() : "";
  if (!rest.done()) return std::nullopt;
  if (run.size() == 5) return parse_spreadsheet_days(text);
  return run.size() > 8 ? parse_unix_time(run, fraction) : std::nullopt;
}

constexpr std::size_t kIsoDateSize = 10;

/// A short cut for text that starts like 2018-03-16.
std::optional<Stamp> parse_iso_date(std::string_view text) {
  if (text.size() < kIsoDateSize || text[4] != '-' || text[7] != '-') return std::nullopt;
  if (text.size() > kIsoDateSize && text[kIsoDateSize] != 'T' && text[kIsoDateSize] != ' ')
    return std::nullopt;
  for (const std::size_t at : {0, 1, 2, 3, 5, 6, 8, 9}) {
    if (!is_digit(text[at])) return std::nullopt;
  }
  return Stamp{{value_of(text.substr(0, 4)), value_of(text.substr(5, 2)), value_of(text.substr(8, 2))}};
}

struct DatePart {
  int value = 0;
  std::size_t digits = 0;  ///< 0 for a month's name.
};

std::optional<DatePart> take_date_part(Scanner& text) {
  text.take_while(
      [](char c) { return !is_visible_ascii(c) || c == '-' || c == '/' || c == '.' || c == ','; });
  if (const std::string_view digits = text.digits(); !digits.empty()) {
    if (digits.size() == 3 || digits.size() > 4) return std::nullopt;
    Scanner ahead = text;
    if (const auto word = ahead.letters(); word.size() == 2 && is_one_of(word, kOrdinalEndings)) text = ahead;
    return DatePart{value_of(digits), digits.size()};
  }
  const std::string_view word = text.letters();
  const int month = std::max(place_among(word, kMonthNames), place_among(word, kAfrikaansMonths));
  return month > 0 ? std::optional{DatePart{month}} : std::nullopt;
}

/// 2018-03, 2018M03 or Mar 2018, as the month's first day.
std::optional<Stamp> parse_month(std::string_view text) {
  Scanner rest{text};
  const auto first = take_date_part(rest);
  const bool starts_with_year = first && first->digits == 4 && rest.take("-/M");
  const auto second = take_date_part(rest);
  if (!first || !second || !rest.done()) return std::nullopt;
  if (starts_with_year && second->digits == 2)
    return Stamp{.parts = {first->value, second->value, 1}, .is_month = true};
  if (first->digits == 0 && second->digits == 4)
    return Stamp{.parts = {second->value, first->value, 1}, .is_month = true};
  return std::nullopt;
}

std::optional<Stamp> arrange(const std::array<DatePart, 3>& parts) {
  const auto [first, second, third] = parts;
  if (third.digits == 0 || first.digits + second.digits == 0 || second.digits == 4) return std::nullopt;
  if (first.digits == 4) return Stamp{{first.value, second.value, third.value}};
  if (third.digits == 1 && second.digits == 0) return std::nullopt;
  if (first.digits == 0) return Stamp{{full_year(third.value), first.value, second.value}};
  if (second.digits == 0) return Stamp{{full_year(third.value), second.value, first.value}};
  return Stamp{{first.value, second.value, third.value}, true};
}

}  // namespace

std::optional<market::Date> Stamp::date(DateOrder order) const {
  auto [year, month, day] = parts;
  if (order_unknown) {
    if (order != DateOrder::ymd) std::swap(year, day);
    if (order == DateOrder::mdy) std::swap(month, day);
    year = full_year(year);
  }
  if (year < market::Calendar::kFirstYear || year > market::Calendar::kLastYear || day > 31)
    return std::nullopt;
  const auto named = std::chrono::year{year} / month / day;
  return named.ok() ? std::optional<market::Date>{named} : std::nullopt;
}

market::Timestamp Moment::in(const market::TimeZone& zone) const {
  const std::chrono::seconds seconds{ordinal()};
  return clock && clock->utc_offset ? market::Timestamp{seconds} : zone.to_utc(market::WallTime{seconds});
}

std::int64_t Moment::ordinal() const {
  const Clock time = clock.value_or(Clock{});
  return (date.time_since_epoch() + time.since_midnight - time.utc_offset.value_or(std::chrono::seconds{}))
      .count();
}

std::optional<Stamp> parse_stamp(std::string_view text) {
  if (Scanner{text}.digits().size() > 4) return parse_digit_run(text);
  if (const auto iso = parse_iso_date(text)) {
    Scanner after_date{text.substr(kIsoDateSize)};
    return with_clock(*iso, after_date);
  }
  Scanner rest{text};
  if (Scanner ahead = rest;
      !rest.done() && is_letter(text[0]) && place_among(ahead.letters(), kWeekdayNames) > 0) {
    rest = ahead;
  }
  std::array<DatePart, 3> parts;
  for (auto& part : parts) {
    const auto taken = take_date_part(rest);
    if (!taken) return parse_month(text);
    part = *taken;
  }
  const auto stamp = arrange(parts);
  return stamp ? with_clock(*stamp, rest) : std::nullopt;
}

bool is_stamp(std::string_view text) {
  const auto stamp = parse_stamp(text);
  return stamp && (stamp->date(DateOrder::dmy) || stamp->date(DateOrder::mdy) || stamp->date(DateOrder::ymd));
}

bool is_unmistakable_stamp(std::string_view text) { return is_stamp(text) && !is_number(text); }

}  // namespace indaba::files
