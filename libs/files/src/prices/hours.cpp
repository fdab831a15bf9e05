#include "prices/hours.hpp"

#include <algorithm>

namespace indaba::files {
namespace {

using std::chrono::seconds;

/// A row this near the open or the end of trading shows that the file reaches it.
constexpr std::chrono::minutes kNearEdge{15};
/// A closing auction's bar may be stamped this long after the close.
constexpr std::chrono::minutes kAfterClose{10};
/// A stamp counts as unused if its neighbour has this many times its rows.
constexpr double kUnusedFactor = 10;
/// The session's first bar has at least this many times the volume of the bar before the open.
constexpr double kOpeningVolumeFactor = 4;

}  // namespace

void Hours::move_to(market::Timestamp time) {
  zone_ = edge_ = nullptr;
  if (!session_ || time < session_->open || time > session_->close) {
    session_ = calendar_->session(calendar_->zone().date_at(time));
    if (!session_) return;
  }
  const bool within = time >= session_->open && time <= session_->close + kAfterClose;
  const bool overhangs = time > session_->open - longest_bar_ && time < session_->close + longest_bar_;
  zone_ = within ? &within_ : overhangs ? &overhang_ : &outside_;

  const seconds since_open = time - session_->open;
  const seconds since_end = time - session_->continuous_end;
  const seconds near = std::max<seconds>(kNearEdge, longest_bar_);
  reaches_open_ = reaches_open_ || (within && since_open <= near);
  reaches_close_ = reaches_close_ || (within && since_end >= -near);
  if (abs(since_open) <= longest_bar_) {
    edge_ = &around_open_[since_open];
  } else if (since_end >= -longest_bar_ && since_end <= 2 * longest_bar_) {
    edge_ = &around_end_[since_end];
  }
}

bool Hours::fits_the_session(Overhang overhang) const {
  Tally within = within_;
  Tally outside = outside_;
  Tally& with_overhang = overhang == Overhang::is_within ? within : outside;
  with_overhang.rows += overhang_.rows;
  with_overhang.volume += overhang_.volume;
  if (outside.rows * 50 <= within.rows) return reaches_open_ || reaches_close_;
  // With extended hours, the session must be covered from end to end and hold nearly all the volume.
  return reaches_open_ && reaches_close_ && within.volume > 0 && outside.volume * 15 <= within.volume;
}

bool Hours::misses_the_session() const {
  constexpr double kRowsToTell = 50;
  return outside_.rows + overhang_.rows > std::max(within_.rows, kRowsToTell) &&
         !(reaches_open_ && reaches_close_);
}

Hours::Tally Hours::at(const TallyByOffset& tallies, seconds offset) {
  const auto tally = tallies.find(offset);
  return tally == tallies.end() ? Tally{} : tally->second;
}

seconds Hours::commonest(const TallyByOffset& tallies, seconds least, seconds most, seconds otherwise) {
  const auto fewer_rows = [](const auto& a, const auto& b) { return a.second.rows < b.second.rows; };
  const auto end = tallies.upper_bound(most);
  const auto found = std::max_element(tallies.lower_bound(least), end, fewer_rows);
  return found == end || found->second.rows == at(tallies, otherwise).rows ? otherwise : found->first;
}

seconds Hours::first_step(seconds bar_length) const {
  return commonest(around_open_, seconds{1}, bar_length, bar_length);
}

seconds Hours::last_end(seconds bar_length) const {
  return commonest(around_end_, -bar_length, seconds{-1}, -bar_length) + bar_length;
}

bool Hours::runs_past_the_close(seconds bar_length) const {
  return at(around_end_, last_end(bar_length) + bar_length).rows > 0;
}

Hours::StampEvidence Hours::stamp(seconds bar_length) const {
  const StampEvidence on_the_grid = stamp(bar_length, seconds{0}, seconds{0});
  if (on_the_grid.stamp != config::Stamp::infer) return on_the_grid;
  return stamp(bar_length, first_step(bar_length) - bar_length, last_end(bar_length));
}

// No bar ends at the open, and none starts when trading ends.
Hours::StampEvidence Hours::stamp(seconds bar_length, seconds first_start, seconds last_end) const {
  // A bar that is cut short may be stamped at its edge, or where a whole one would be.
  const auto rows_at = [](const TallyByOffset& tallies, seconds offset) {
    return std::max(at(tallies, offset).rows, at(tallies, seconds{0}).rows);
  };
  const double at_open = rows_at(around_open_, first_start);
  const double at_end = rows_at(around_end_, last_end);
  const bool open_unused = at_open * kUnusedFactor < at(around_open_, first_start + bar_length).rows;
  const bool end_unused = at_end * kUnusedFactor < at(around_end_, last_end - bar_length).rows;

  if (open_unused && end_unused) return {};
  if (open_unused) return {config::Stamp::end, true, at_end > 0};
  if (end_unused) return {config::Stamp::start, at_open > 0, true};
  if (at_open == 0) return {};
  const bool trades_before_open =
      around_open_.begin()->first < first_start || (outside_.rows + overhang_.rows) * 50 > within_.rows;
  if (!trades_before_open && at_end == 0) return {config::Stamp::start, true};
  return {trades_before_open ? stamp_by_opening_volume(bar_length, first_start) : config::Stamp::infer, true,
          true};
}

config::Stamp Hours::stamp_by_opening_volume(seconds bar_length, seconds first_start) const {
  const double before = at(around_open_, first_start - bar_length).volume;
  const double at_open = at(around_open_, first_start).volume;
  const double after = at(around_open_, first_start + bar_length).volume;
  if (after > at_open * kOpeningVolumeFactor) return config::Stamp::end;
  return at_open * 2 > after && at_open > before * kOpeningVolumeFactor ? config::Stamp::start
                                                                        : config::Stamp::infer;
}

}  // namespace indaba::files
