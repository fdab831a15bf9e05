#pragma once

#include <algorithm>
#include <map>
#include <optional>

#include "config/data_settings.hpp"
#include "market/calendar.hpp"

namespace indaba::files {

/// How a file's stamps lie against the exchange's hours if they are read in one zone. That shows whether the
/// zone is right, and whether they mark the start or the end of their bars.
class Hours {
 public:
  /// `longest_bar` is the most that a bar may last. The calendar must outlive this.
  Hours(const market::Calendar& calendar, std::chrono::seconds longest_bar)
      : calendar_(&calendar), longest_bar_(longest_bar) {}

  /// Sets the time of the entries that follow.
  void move_to(market::Timestamp time);
  /// Whether an entry at this time bears on `stamp`.
  bool is_at_an_edge() const { return edge_ != nullptr; }
  void count(double volume) {
    if (zone_ != nullptr) zone_->add(volume);
    if (edge_ != nullptr) edge_->add(volume);
  }

  /// A long bar that straddles the open or the close may be stamped outside the session.
  enum class Overhang : bool { is_outside, is_within };
  bool fits_the_session(Overhang overhang) const;
  /// Most rows are outside the session, and the rest do not span it as they would with extended hours.
  bool misses_the_session() const;

  /// Of all the rows on trading days.
  double share_outside() const {
    return outside_.rows / std::max(outside_.rows + overhang_.rows + within_.rows, 1.0);
  }

  struct StampEvidence {
    config::Stamp stamp = config::Stamp::infer;  ///< `infer` if the rows do not tell.
    bool shown_at_open = false;
    bool shown_otherwise = false;  ///< By the rows at the close, or by volume.
  };
  StampEvidence stamp(std::chrono::seconds bar_length) const;

  /// The usual time from the open to the first stamp after it. A whole bar, unless the bars straddle the
  /// open.
  std::chrono::seconds first_step(std::chrono::seconds bar_length) const;
  /// Whether the bars go on after the close, in step with one that straddles it.
  bool runs_past_the_close(std::chrono::seconds bar_length) const;

 private:
  struct Tally {
    double rows = 0;
    double volume = 0;

    void add(double traded) {
      ++rows;
      volume += traded;
    }
  };
  using TallyByOffset = std::map<std::chrono::seconds, Tally>;

  static Tally at(const TallyByOffset& tallies, std::chrono::seconds offset);
  static std::chrono::seconds commonest(const TallyByOffset& tallies, std::chrono::seconds least,
                                        std::chrono::seconds most, std::chrono::seconds otherwise);
  std::chrono::seconds last_end(std::chrono::seconds bar_length) const;
  /// The first bar starts at `first_start` from the open, and the last ends at `last_end` from trading's end.
  StampEvidence stamp(std::chrono::seconds bar_length, std::chrono::seconds first_start,
                      std::chrono::seconds last_end) const;
  config::Stamp stamp_by_opening_volume(std::chrono::seconds bar_length,
                                        std::chrono::seconds first_start) const;

  const market::Calendar* calendar_;
  std::chrono::seconds longest_bar_;
  std::optional<market::Session> session_;

  Tally within_;
  Tally overhang_;  // Less than the longest bar outside.
  Tally outside_;
  bool reaches_open_ = false;
  bool reaches_close_ = false;
  TallyByOffset around_open_;
  TallyByOffset around_end_;  // Of continuous trading.
  Tally* zone_ = nullptr;
  Tally* edge_ = nullptr;
};

}  // namespace indaba::files
