#pragma once

#include <vector>

#include "market/time.hpp"

namespace indaba::market {

/// A zone's history of UTC offsets, as plain data. config::load_time_zone reads one from the system.
class TimeZone {
 public:
  struct Change {
    Timestamp from;
    std::chrono::seconds offset;
  };

  /// `changes` are in time order.
  explicit TimeZone(std::chrono::seconds first_offset = {}, std::vector<Change> changes = {});

  std::chrono::seconds offset_at(Timestamp time) const;
  Date date_at(Timestamp time) const;
  std::string format(Timestamp time) const { return format_time(time, offset_at(time)); }

  /// A reading that a clock change skips or repeats takes the offset from before the change.
  Timestamp to_utc(WallTime wall) const;

 private:
  std::chrono::seconds first_offset_;
  std::vector<Change> changes_;
};

}  // namespace indaba::market
