#include <cctz/time_zone.h>
#include <fmt/core.h>

#include "base/error.hpp"
#include "config/config.hpp"

namespace indaba::config {

market::TimeZone load_time_zone(const std::string& name) {
  cctz::time_zone zone;
  if (name.empty() || !cctz::load_time_zone(name, &zone)) {
    throw InputError(
        fmt::format("unknown time zone \"{}\"; use a name such as Africa/Johannesburg or UTC", name));
  }
  const auto offset_at = [&](market::Timestamp time) {
    return std::chrono::seconds{zone.lookup(time).offset};
  };
  const market::Timestamp first = market::make_date(market::Calendar::kFirstYear, 1, 1);
  const market::Timestamp last = market::make_date(market::Calendar::kLastYear, 12, 31);

  std::vector<market::TimeZone::Change> changes;
  cctz::time_zone::civil_transition next;
  for (auto time = first; time < last && zone.next_transition(time, &next);) {
    const auto change = zone.lookup(next.to).trans;
    if (change <= time) break;
    time = change;
    changes.push_back({time, offset_at(time)});
  }
  return market::TimeZone{offset_at(first), std::move(changes)};
}

}  // namespace indaba::config
