#pragma once

#include <array>
#include <optional>
#include <string_view>

#include "config/data_settings.hpp"
#include "market/time_zone.hpp"

namespace indaba::files {

/// A time of day, as written.
struct Clock {
  std::chrono::seconds since_midnight{};
  bool has_fraction = false;
  std::optional<std::chrono::seconds> utc_offset;
};

/// A date and perhaps a time, as written.
struct Stamp {
  std::array<int, 3> parts{};  ///< Year, month and day, or as written if `order_unknown`.
  bool order_unknown = false;  ///< As in 01/02/2018.
  std::optional<Clock> clock;
  bool is_month = false;  ///< As 2018-03 is, which stands for its first day.

  /// Empty if there is no such day. The order matters only if it is unknown.
  std::optional<market::Date> date(config::DateOrder order) const;
};

/// A stamp with its date settled, but not yet its zone.
struct Moment {
  market::Date date;
  std::optional<Clock> clock;

  /// The instant, if a stamp without an offset is in `zone`. A bare date is its midnight.
  market::Timestamp in(const market::TimeZone& zone) const;
  /// Seconds on a scale that serves to compare a file's stamps.
  std::int64_t ordinal() const;
};

/// Reads the usual spellings of a date with or without a time, Unix time, and a spreadsheet's count of days.
std::optional<Stamp> parse_stamp(std::string_view text);
/// Reads 9:05, 09:05:00.250+02:00, 4:30 PM, 09h05, 0905 and 090500.
std::optional<Clock> parse_clock(std::string_view text);

/// Whether the text names a real day in some order of day and month.
bool is_stamp(std::string_view text);
/// The same, but not if it could as well be a price or a volume.
bool is_unmistakable_stamp(std::string_view text);

}  // namespace indaba::files
