#pragma once

#include <functional>
#include <map>

#include "bus/loop.hpp"
#include "bus/socket.hpp"
#include "wire/learner_messages.hpp"
#include "wire/market_messages.hpp"

namespace indaba::bus {

/// Follows ingest's stream, and delivers each event once and in order, whatever the network drops, repeats or
/// reorders. It throws InputError, out of the loop, on meeting another journal or one that has gone back or
/// forked.
class Follower {
 public:
  enum class State {
    joining,      ///< Nothing heard from ingest yet, or for some seconds.
    catching_up,  ///< Fetching from the recovery socket.
    live,
  };

  class Listener {
   public:
    virtual ~Listener() = default;
    /// `late` unless it came straight and promptly from the publisher. Returns false to refuse an event that
    /// makes no sense.
    virtual bool on_event(const wire::MarketEvent& event, bool late) = 0;
    /// Store what has been delivered, and call acknowledge.
    virtual void on_batch_end() = 0;
    virtual void on_state(State before, State now) = 0;
    virtual void on_log(const wire::LogRecord& record) = 0;
  };

  struct Start {
    std::string journal_id;  ///< Empty to follow whichever journal there is.
    std::uint64_t next = 1;  ///< The first event to deliver.
    std::uint64_t stored = 0;
    std::uint32_t stored_crc32 = 0;  ///< Of event `stored`.
  };

  struct Counts {
    std::uint64_t gaps = 0;
    std::uint64_t recovered = 0;
    std::uint64_t duplicates = 0;
    std::uint64_t malformed = 0;
  };

  Follower(Loop& loop, Context& context, const config::BusSettings& settings, Start start,
           Listener& listener);

  /// Delivers the stream again from this event on. The listener may call it, even from on_event.
  void go_back_to(std::uint64_t sequence);

  /// Tells ingest that all up to `sequence` is safe.
  void acknowledge(std::uint64_t sequence);
  /// What ingest has confirmed hearing of that.
  std::uint64_t confirmed() const { return confirmed_; }

  State state() const { return state_; }
  const std::string& journal_id() const { return journal_id_; }
  std::uint64_t latest() const { return latest_; }
  const std::string& alarm() const { return alarm_; }
  const Counts& counts() const { return counts_; }
  std::uint64_t oversized() const { return market_.oversized() + recovery_.oversized(); }

 private:
  using Clock = std::chrono::steady_clock;

  void on_published(Frames frames);
  void on_reply(Frames frames);
  void on_tick();
  void heard(const std::string& journal_id, std::uint64_t latest);
  void offer(const wire::MarketEvent& event, bool late);
  void deliver(const wire::MarketEvent& event, bool late);
  bool has_just_stalled();
  void end_batch();
  void request(bool fetch);
  void enter(State state);

  Listener* listener_;
  Socket market_;
  Socket recovery_;
  Timer tick_;

  State state_ = State::joining;
  std::string journal_id_;
  std::uint64_t next_;
  std::uint64_t stored_;
  std::uint64_t latest_;
  std::uint64_t confirmed_ = 0;
  std::uint64_t newest_;  // The latest event ever delivered, in this life or an earlier one.
  std::uint32_t newest_crc32_;
  std::map<std::uint64_t, wire::MarketEvent> early_;  // Arrived ahead of a gap.
  wire::MarketEvent decoded_;
  bool heard_in_batch_ = false;
  bool fetching_ = false;
  Clock::time_point fetch_sent_;
  Clock::time_point last_published_ = Clock::now();
  Clock::time_point last_reply_ = Clock::now();
  Clock::time_point last_heard_ = Clock::now();
  Clock::time_point last_awake_ = Clock::now();
  Clock::time_point backlog_until_;
  std::string alarm_;
  Counts counts_;
};

}  // namespace indaba::bus
