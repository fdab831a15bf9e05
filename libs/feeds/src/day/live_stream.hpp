#pragma once

#include "day/action_book.hpp"
#include "day/live_provenance.hpp"
#include "day/live_stocks.hpp"
#include "feed_context.hpp"
#include "feeds/source.hpp"
#include "mend/stream_builder.hpp"

namespace indaba::feeds {

/// Makes the stream of a live feed: history from files first, and then what the live day releases, mended and
/// assembled by the same code as a backtest's.
class LiveStream {
 public:
  /// `plan` is the context's. Throws InputError if the journal holds another kind of stream, or a file cannot
  /// be read.
  LiveStream(const FeedContext& feed, Plan& plan, config::Config config, Outlet& outlet,
             const Resume& resume);

  /// Emits the stream's start and the files' history, or what the journal lacks of them. Throws InputError,
  /// having emitted nothing, if the first day would have no risk-free level.
  Task<> start();

  const market::Session& live_from() const { return live_from_; }
  /// Without bars until a day has closed.
  const market::DayClose& last_close() const { return last_close_; }
  LiveStocks& stocks() { return stocks_; }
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

  /// As Source::prepare.
  PreparedChange prepare(const StreamSettings& wanted);

 private:
  // In live_stream_start.cpp.
  market::StreamStart stream_start() const;
  void resume_from(const Resume& resume);
  void resume_after(market::Event event);
  Task<> replay_history();
  void log_history(const files::EventReader& reader);

  // In live_stream_open.cpp.
  void make_builder();
  void read_side_files();
  void begin_day(market::Date date);
  double cash_level();
  void list_newcomers();
  void apply_due_actions();

  std::optional<market::Timestamp> emitted_until() const;
  void add(market::Observation observation);
  void follow(const market::Event& event);
  void follow_new_events();
  void note(const mend::Finding& finding);
  void warn(std::string_view event, const std::string& message);
  bool is_first_today(const std::string& fault);
  std::string provenance() const;
  bool prompts_stale_decision(const market::Event& event) const;

  FeedContext feed_;
  config::Config config_;
  Outlet* outlet_;
  bool is_first_start_;
  bool has_held_observations_;
  std::string earlier_provenance_;  // All but the present builder's findings.
  StreamNotes notes_;               // As last stored.
  market::Session live_from_;
  LiveStocks stocks_;
  std::optional<mend::StreamBuilder> builder_;
  ActionBook actions_;
  CashIndex cash_;
  market::DayClose last_close_;
  market::Date date_ = market::Date::min();

  std::vector<market::Observation> released_;  // Not yet given to the builder.
  std::vector<market::Event> events_;          // Not yet emitted.
  std::size_t followed_ = 0;                   // How many of them `follow` has seen.
  bool has_new_findings_ = false;
  std::map<std::string, market::Date> logged_on_;  // So that a lasting fault is logged once a day.
};

}  // namespace indaba::feeds
