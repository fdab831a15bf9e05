#pragma once

#include <functional>
#include <list>
#include <memory>

#include "config/feed_settings.hpp"
#include "task.hpp"

namespace boost::asio {
class io_context;
}

namespace indaba::feeds {

/// The feeds' only source of time: the system's, or a rehearsal's. A rehearsal's clock stands still but for
/// two things: a sleep takes it straight to the sleep's end, and streamed data to the data's own time. So
/// what happens in a rehearsal never depends on how fast the machine is.
class Clock {
 public:
  /// Calls back once, when its time comes.
  class Timer {
   public:
    virtual ~Timer() = default;
    /// Replaces the time; Timestamp::max() is never.
    virtual void set(market::Timestamp time) = 0;
  };

  /// `on_end` is called when a rehearsal reaches feed.rehearse_until. Its sleeps then last for good.
  static std::unique_ptr<Clock> make(boost::asio::io_context& loop, const config::FeedSettings& settings,
                                     std::function<void()> on_end);
  virtual ~Clock() = default;

  virtual market::Timestamp now() const = 0;
  virtual Task<> sleep_until(market::Timestamp time) = 0;
  /// The timer belongs to the clock.
  virtual Timer& add_timer(std::function<void()> action) = 0;
  /// Streamed data of this time has arrived.
  virtual void notice(market::Timestamp /*time*/) {}
};

/// Starts a task. An exception that leaves it comes out of the loop's `run`.
void spawn(boost::asio::io_context& loop, Task<> task);

/// Lets the loop's other handlers run, for so much real time.
Task<> give_way(std::chrono::milliseconds duration = {});

}  // namespace indaba::feeds
