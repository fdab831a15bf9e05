#pragma once

#include <algorithm>
#include <string>

#include "market/time.hpp"

namespace indaba::feeds {

inline std::int64_t unix_seconds(market::Timestamp time) { return time.time_since_epoch().count(); }

/// Reads RFC 3339, dropping any fraction of a second.
inline std::optional<market::Timestamp> parse_wire_time(std::string text) {
  if (const auto point = text.find('.'); point != std::string::npos) {
    text.erase(point, std::min(text.find_first_not_of("0123456789", point + 1), text.size()) - point);
  }
  return market::parse_time(text);
}

/// As `2025-03-03T15:04:00Z`.
inline std::string format_wire_time(market::Timestamp time) {
  return market::format_time(time, {}).substr(0, std::string_view{"2025-03-03T15:04:00"}.size()) + 'Z';
}

}  // namespace indaba::feeds
