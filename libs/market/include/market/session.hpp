#pragma once

#include <algorithm>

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

/// How a session is cut into bars, and which of them the learner trades.
struct BarGrid {
  std::chrono::minutes bar_length{5};
  std::chrono::minutes skip_open{10};
  std::chrono::minutes skip_close{20};

  /// The end of the bar that holds `time`, which is in (open, close]. The last bar stops at the close.
  Timestamp bar_end(const Session& session, Timestamp time) const {
    const auto bars = (time - session.open + bar_length - std::chrono::seconds{1}) / bar_length;
    return std::min<Timestamp>(session.open + bars * bar_length, session.close);
  }

  bool in_window(const Session& session, Timestamp end) const {
    return end - bar_length >= session.open + skip_open && end <= session.continuous_end - skip_close;
  }
};

}  // namespace indaba::market
