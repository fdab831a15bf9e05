#pragma once

#include "action_book.hpp"
#include "feeds/source.hpp"
#include "files/history.hpp"
#include "mend/stream_builder.hpp"
#include "vendor.hpp"

namespace indaba::feeds {

/// Makes the stream of a live feed: history from files first, and then what the live day releases, mended and
/// assembled by the same code as a backtest's.
class Publisher {
 public:
  /// Throws InputError if the journal holds another kind of stream, or a file cannot be read.
  Publisher(const Surroundings& around, config::Config config, Outlet& outlet, const Resume& resume);

  /// Emits the stream's start and the files' history, or what the journal lacks of them.
  Task<> start();

  const market::Session& live_from() const { return live_from_; }
  /// Empty before the first day.
  std::optional<market::Timestamp> emitted_until() const;

  /// False if its day has already opened without it.
  bool announce(const market::CorporateAction& action);
  /// False if nothing has traded on the release's day, so that it makes no events.
  bool take(const Release& release);
  /// Emits the events that have been made.
  void flush();

 private:
  void check_journal(const market::StreamStart& stored) const;
  Task<> replay_history();
  void read_reference_files();
  void turn_to(market::Date date);
  void apply_due_actions();
  void follow_new_events();
  void note(const mend::Finding& finding);
  void describe();
  market::StreamStart stream_start() const;
  bool prompts_stale_decision(const market::Event& event) const;

  Surroundings around_;
  config::Config config_;
  Outlet* outlet_;
  bool is_first_start_;
  std::string stored_provenance_;
  market::Session live_from_;
  mend::StreamBuilder builder_;
  ActionBook actions_;
  market::Date date_ = market::Date::min();

  std::vector<market::Event> events_;  // Not yet emitted.
  std::size_t followed_ = 0;           // How many of them actions_ has seen.
  std::vector<files::Input> inputs_;
  bool has_new_findings_ = false;
  std::map<std::string, market::Date> logged_on_;  // So that a lasting fault is logged once a day.
};

}  // namespace indaba::feeds
