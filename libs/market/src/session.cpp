#include "market/session.hpp"

namespace indaba::market {
namespace {

Timestamp midnight_before(const Session& session) { return session.date - session.utc_offset; }

}  // namespace

BarGrid::Stretch BarGrid::stretch_at(const Session& session, Timestamp time) const {
  Stretch stretch{session.open, session.close};
  const Timestamp midnight = midnight_before(session);
  for (const auto& pause : breaks) {
    // An early close may come first.
    if (midnight + pause.end >= session.close) break;
    if (time <= midnight + pause.start) return {stretch.start, midnight + pause.start};
    stretch.start = midnight + pause.end;
  }
  return stretch;
}

Timestamp BarGrid::bar_end(const Session& session, Timestamp time) const {
  constexpr std::chrono::seconds kSecond{1};
  const auto [start, end] = stretch_at(session, time);
  const Timestamp first = origin == Origin::clock ? midnight_before(session) : start;
  const auto bars = (std::max(time, start + kSecond) - first + bar_length - kSecond) / bar_length;
  return std::min<Timestamp>(first + bars * bar_length, end);
}

}  // namespace indaba::market
