#pragma once

#include <optional>

#include "config/data_settings.hpp"
#include "market/calendar.hpp"
#include "text/stamp.hpp"

namespace indaba::files {

/// What every file of a run is read against.
struct Context {
  const market::Calendar* calendar = nullptr;
  config::DataSettings settings;
  market::BarGrid grid;                        ///< With the calendar's breaks.
  std::optional<market::TimeZone> given_zone;  ///< That of data.timezone.

  /// For a stamp with no offset, unless it is found to be in UTC.
  const market::TimeZone& zone() const { return given_zone ? *given_zone : calendar->zone(); }

  /// The exchange's day that a stamp belongs to. Midnight names its own date, in whatever zone.
  market::Date day_of(const Moment& moment) const {
    if (!moment.clock || moment.clock->since_midnight.count() == 0) return moment.date;
    // Such a calendar knows no zone.
    if (calendar->follows_the_data()) return given_zone ? zone().date_at(moment.in(zone())) : moment.date;
    if (!moment.clock->utc_offset && !given_zone) return moment.date;
    return calendar->zone().date_at(moment.in(zone()));
  }

  bool wants(market::Date day) const {
    return day >= settings.from.value_or(day) && day <= settings.to.value_or(day);
  }
};

}  // namespace indaba::files
