#include "prices/bar_ends.hpp"

namespace indaba::files {

market::Timestamp BarEnds::end_near_an_edge(market::Timestamp end) {
  if (context_->settings.is_first_edition()) {
    stretch_ = {market::Timestamp::min(), market::Timestamp::max()};
    return end;
  }
  const market::Calendar& calendar = *context_->calendar;
  const market::Timestamp start = end - timing_->length;
  const market::Timestamp first_second = start + std::chrono::seconds{1};
  const auto session = calendar.session(calendar.zone().date_at(first_second));
  if (!session) return end;
  stretch_ = context_->grid.stretch_at(*session, first_second);
  if (timing_->kind == market::Observation::Kind::trade) return calendar.within_its_day(end);

  const bool is_stamped_at_start = timing_->to_end == timing_->length;
  if (is_stamped_at_start && start == stretch_.start && timing_->is_on_the_clock) {
    const auto since_midnight = start - (session->date - session->utc_offset);
    return std::min(end - since_midnight % timing_->length, stretch_.end);
  }
  // Trades from after the close must not pass for the close.
  const bool holds_later_trades = stretch_.end == session->close && timing_->runs_past_the_close;
  return start < stretch_.end && end > stretch_.end && !holds_later_trades ? stretch_.end : end;
}

}  // namespace indaba::files
