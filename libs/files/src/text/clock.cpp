#include <string>

#include "text/scanner.hpp"
#include "text/stamp.hpp"

namespace indaba::files {
namespace {

using std::chrono::seconds;

struct NamedOffset {
  std::string_view name;
  int hours;
};
constexpr auto kNamedOffsets = std::to_array<NamedOffset>(
    {{"z", 0}, {"utc", 0}, {"gmt", 0}, {"sast", 2}, {"est", -5}, {"edt", -4}, {"cet", 1}, {"cest", 2}});

struct Reading {
  int hour = 0;
  int minute = 0;
  int second = 0;
};

std::optional<Reading> take_reading(Scanner& text) {
  const std::string_view first = text.digits();
  const std::size_t size = first.size();
  if (size == 0 || size > 6) return std::nullopt;
  const int value = value_of(first);
  if (size > 4) return Reading{value / 10000, value / 100 % 100, value % 100};
  if (size > 2) return Reading{value / 100, value % 100};
  if (!text.take(":hH")) return value == 0 ? std::optional{Reading{}} : std::nullopt;
  const std::string_view minute = text.digits();
  const std::string_view second = text.take(":") ? text.digits() : "00";
  if (minute.size() != 2 || second.size() != 2) return std::nullopt;
  return Reading{value, value_of(minute), value_of(second)};
}

/// Reads +02:00, +0200 and +2.
std::optional<seconds> take_offset(Scanner& text) {
  const bool west = text.rest().starts_with('-');
  if (!text.take("+-")) return std::nullopt;
  std::string_view hours = text.digits();
  std::string_view minutes = "00";
  if (hours.size() == 4) {
    minutes = hours.substr(2);
    hours = hours.substr(0, 2);
  } else if (text.take(":")) {
    minutes = text.digits();
  }
  if (hours.empty() || hours.size() > 2 || minutes.size() != 2) return std::nullopt;
  if (value_of(hours) > 14 || value_of(minutes) > 59) return std::nullopt;
  return seconds{(west ? -1 : 1) * (value_of(hours) * 3600 + value_of(minutes) * 60)};
}

/// `name` is a word that has been taken already, or empty.
bool take_zone(Scanner& text, const std::string& name, Clock& clock) {
  if (!name.empty()) {
    // A zone that has daylight saving, such as US/Eastern, gives no offset; it is inferred like any other.
    if (text.take("/") || (name == "et" && text.done())) return true;
    const auto named = std::ranges::find(kNamedOffsets, name, &NamedOffset::name);
    if (named == kNamedOffsets.end()) return false;
    clock.utc_offset = std::chrono::hours{named->hours};
  }
  if (text.done()) return true;
  clock.utc_offset = take_offset(text);
  return clock.utc_offset && text.done();
}

}  // namespace

std::optional<Clock> parse_clock(std::string_view text) {
  Scanner rest{text};
  auto reading = take_reading(rest);
  if (!reading) return std::nullopt;
  Clock clock;
  if (rest.take(".,")) clock.has_fraction = rest.digits().find_first_not_of('0') != std::string_view::npos;

  rest.skip_spaces();
  std::string word = lower_case(rest.letters());
  if (word == "am" || word == "pm") {
    if (reading->hour > 12) return std::nullopt;
    reading->hour = reading->hour % 12 + (word == "pm" ? 12 : 0);
    rest.skip_spaces();
    word = lower_case(rest.letters());
  }
  if (reading->hour > 23 || reading->minute > 59 || reading->second > 59) return std::nullopt;
  clock.since_midnight = seconds{reading->hour * 3600 + reading->minute * 60 + reading->second};
  return take_zone(rest, word, clock) ? std::optional{clock} : std::nullopt;
}

}  // namespace indaba::files
