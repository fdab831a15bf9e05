#pragma once

#include "day/action_book.hpp"
#include "day/cash_index.hpp"
#include "day/partial_bar.hpp"
#include "feed_context.hpp"
#include "feeds/source.hpp"
#include "files/history.hpp"
#include "mend/stream_builder.hpp"

namespace indaba::feeds {

/// Makes the stream of a live feed: history from files first, and then what the live day releases, mended and
/// assembled by the same code as a backtest's.
class LiveStream {
 public:
  /// Throws InputError if the journal holds another kind of stream, or a file cannot be read.
  LiveStream(const FeedContext& feed, config::Config config, Outlet& outlet, const Resume& resume);

  /// Emits the stream's start and the files' history, or what the journal lacks of them. Throws InputError,
  /// having emitted nothing, if the first day would have no risk-free level.
  Task<> start();

  const market::Session& live_from() const { return live_from_; }
  /// Without quotes until a day has closed.
  const market::DayClose& last_close() const { return last_close_; }
  /// Where the feed takes up the stream. Empty if that is for a sender to choose.
  std::optional<market::Timestamp> feed_starts_after() const;
  /// Why the stream cannot begin on `date`; empty if it can, or has begun.
  std::string obstacle_on(market::Date date) const;

  /// False if its day has already opened without it.
  bool announce(const market::CorporateAction& action);
  void withdraw_actions(market::StockId stock) { actions_.withdraw_reports(stock); }
  /// False if nothing has traded on the release's day, so that it makes no events.
  bool take(const Release& release);
  /// Emits the events that have been made.
  void flush();

 private:
  void check_journal(const market::StreamStart& stored) const;
  std::optional<market::Timestamp> emitted_until() const;
  Task<> replay_history();
  void read_reference_files();
  void turn_to(market::Date date);
  void set_cash_level();
  void apply_due_actions();
  void add(market::Observation observation);
  void follow(const market::Event& event);
  void follow_new_events();
  void note(const mend::Finding& finding);
  void describe();
  market::StreamStart stream_start() const;
  bool prompts_stale_decision(const market::Event& event) const;

  FeedContext feed_;
  config::Config config_;
  Outlet* outlet_;
  bool is_first_start_;
  bool has_held_observations_;
  std::string stored_provenance_;
  market::Session live_from_;
  mend::StreamBuilder builder_;
  ActionBook actions_;
  CashIndex cash_;
  market::DayClose last_close_;
  market::Date date_ = market::Date::min();

  std::vector<market::Observation> released_;  // Not yet given to the builder.
  std::vector<market::Event> events_;          // Not yet emitted.
  std::size_t followed_ = 0;                   // How many of them actions_ and cash_ have seen.
  std::vector<files::Input> inputs_;
  bool provenance_is_stale_ = false;
  std::map<std::string, market::Date> logged_on_;  // So that a lasting fault is logged once a day.
};

}  // namespace indaba::feeds
