#include "market/time_zone.hpp"

#include <algorithm>

namespace indaba::market {

TimeZone::TimeZone(std::chrono::seconds first_offset, std::vector<Change> changes)
    : first_offset_(first_offset), changes_(std::move(changes)) {}

std::chrono::seconds TimeZone::offset_at(Timestamp time) const {
  const auto next = std::ranges::upper_bound(changes_, time, {}, &Change::from);
  return next == changes_.begin() ? first_offset_ : std::prev(next)->offset;
}

Date TimeZone::date_at(Timestamp time) const {
  return std::chrono::floor<std::chrono::days>(time + offset_at(time));
}

Timestamp TimeZone::to_utc(WallTime wall) const {
  const Timestamp as_utc{wall.time_since_epoch()};
  const auto before = offset_at(as_utc - std::chrono::days{1});
  const auto after = offset_at(as_utc + std::chrono::days{1});
  const bool only_after_fits = offset_at(as_utc - before) != before && offset_at(as_utc - after) == after;
  return as_utc - (only_after_fits ? after : before);
}

}  // namespace indaba::market
