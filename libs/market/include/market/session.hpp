#pragma once

#include <algorithm>
#include <vector>

#include "market/time.hpp"

namespace indaba::market {

/// One trading day's hours.
struct Session {
  Date date;
  Timestamp open;
  Timestamp continuous_end;  ///< Where the closing auction starts; `close` if there is none.
  Timestamp close;
  std::chrono::seconds utc_offset{};

  bool operator==(const Session&) const = default;
};

/// A pause in trading, such as lunch, in wall time from midnight.
struct Break {
  std::chrono::minutes start{};
  std::chrono::minutes end{};
};

/// How a session is cut into bars, and which of them the learner trades.
struct BarGrid {
  enum class Origin { open, clock };

  std::chrono::minutes bar_length{5};
  std::chrono::minutes skip_open{10};
  std::chrono::minutes skip_close{20};
  /// Bars are counted from the open and from each break's end, or else from midnight.
  Origin origin = Origin::open;
  std::vector<Break> breaks;  ///< In order. Calendar::with_breaks fills them in.

  /// A stretch of trading without a break.
  struct Stretch {
    Timestamp start;
    Timestamp end;
  };
  /// The first that ends at or after `time`, or else the last.
  Stretch stretch_at(const Session& session, Timestamp time) const;
  /// Whether `time` is after a break's start, and not after its end.
  bool in_break(const Session& session, Timestamp time) const {
    return !breaks.empty() && time > session.open && time <= stretch_at(session, time).start;
  }

  /// The end of the first bar that ends at or after `time`, which is in (open, close]. A bar stops short at a
  /// break and at the close.
  Timestamp bar_end(const Session& session, Timestamp time) const;

  bool in_window(const Session& session, Timestamp end) const {
    return end - bar_length >= session.open + skip_open && end <= session.continuous_end - skip_close;
  }
};

}  // namespace indaba::market
