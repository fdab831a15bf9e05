#pragma once

#include <optional>

#include "prices/file_timing.hpp"

namespace indaba::files {

/// Turns the stamps of an intraday file into the times at which their bars or seconds end. A bar stops short
/// at a break and at the close, and the first of a day on the clock's grid is short too.
class BarEnds {
 public:
  /// Both must outlive this.
  BarEnds(const Timing& timing, const Context& context) : timing_(&timing), context_(&context) {}

  market::Timestamp end_of(market::Timestamp stamp) {
    const market::Timestamp end = stamp + timing_->to_end;
    const bool is_whole = end - timing_->length > stretch_.start && end <= stretch_.end;
    return is_whole ? end : end_near_an_edge(end);
  }

 private:
  market::Timestamp end_near_an_edge(market::Timestamp end);

  const Timing* timing_;
  const Context* context_;
  market::BarGrid::Stretch stretch_;  // Of the latest bar that was near an edge.
};

}  // namespace indaba::files
