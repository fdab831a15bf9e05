#pragma once

#include <optional>

#include "day/live_stream.hpp"
#include "feed_clock.hpp"
#include "feed_context.hpp"
#include "transport/feed_error.hpp"

namespace indaba::feeds {

/// Where every live feed delivers: it runs the live day on the clock, publishes what that releases, and tells
/// the operator what went wrong.
class Intake {
 public:
  /// `plan` is the context's.
  Intake(const FeedContext& feed, Plan& plan, const config::Config& config, Outlet& outlet, Resume resume);

  /// Begins the stream, or takes it up again. Nothing below may be called until this is done.
  Task<> start();

  /// As Source::prepare.
  PreparedChange prepare(const StreamSettings& wanted);

  LiveDay& day() { return *day_; }
  LiveStocks& stocks() { return stream_.stocks(); }
  /// Whether the vendor must be asked for this stock's past, or for any's, before the next day can open.
  bool lacks_past(market::StockId stock);
  bool lacks_any_past();
  /// The first session that trades the account.
  const market::Session& live_from() const { return stream_.live_from(); }
  const market::DayClose& last_close() const { return stream_.last_close(); }
  /// Why the stream cannot begin on `date`; empty if it can, or has begun.
  std::string obstacle_on(market::Date date) const { return stream_.obstacle_on(date); }

  Outcome add(const market::Observation& observation);
  /// For a feed that reports each stock in time order: takes the observation as that stock's latest word.
  void advance_with(const market::Observation& observation);
  /// False if its day has already opened without it.
  bool announce(const market::CorporateAction& action) { return stream_.announce(action); }
  void withdraw_actions(market::StockId stock) { stream_.withdraw_actions(stock); }
  void hold(std::span<const market::Observation> observations,
            std::span<const market::CorporateAction> actions);

  /// Publishes what is complete, given that all the feed had at `heard_at` has been added.
  void release(market::Timestamp heard_at);
  /// While a feed is listening, no news means that there is none, so grace periods run out by themselves.
  void set_listening(bool listening);

  void note_failure(const FeedError& error, int in_a_row, std::chrono::seconds wait);
  void note_recovery();
  void count(std::string_view event) { outlet_->count(event, 1); }
  /// Logs the message, and counts the event.
  void warn(std::string_view event, const std::string& message);

 private:
  Outcome admit(const market::Observation& observation, market::Timestamp now);
  void follow_watchlist();
  void restore_held(bool is_pushed);
  market::Timestamp take_as_latest(const market::Observation& observation);
  void note_missing(const Release& release);
  void review_health();

  FeedContext feed_;
  Outlet* outlet_;
  LiveStream stream_;
  std::vector<market::Observation> held_;
  std::optional<LiveDay> day_;
  Clock::Timer* deadline_timer_;
  Clock::Timer* silence_timer_;
  bool listening_ = false;

  std::string failure_;  // The latest, until the feed recovers.
  bool failure_is_serious_ = false;
  std::string alarm_;
  // By stock, so that each is named in the log once a day.
  std::map<market::StockId, market::Date> logged_missing_on_;
  std::map<market::StockId, market::Date> logged_late_on_;
};

}  // namespace indaba::feeds
