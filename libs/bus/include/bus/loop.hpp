#pragma once

// Asio's event loop and timers, without Asio's headers.

#include <chrono>
#include <functional>
#include <memory>

namespace boost::asio {
class io_context;
}

namespace indaba::bus {

/// One thread's event loop. Sockets and timers on it must be destroyed before it, and not while it runs.
class Loop {
 public:
  Loop();
  ~Loop();

  boost::asio::io_context& context();

  /// Runs handlers until stopped, and may then be run again. An exception from a handler comes out of it.
  void run();
  /// These two may be called from any thread.
  void stop();
  void post(std::function<void()> handler);

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

class Timer {
 public:
  explicit Timer(Loop& loop);
  ~Timer();

  // Each replaces whatever was waiting.
  void at(std::chrono::steady_clock::time_point time, std::function<void()> handler);
  void after(std::chrono::nanoseconds delay, std::function<void()> handler);
  void every(std::chrono::nanoseconds period, std::function<void()> handler);
  void cancel();

 private:
  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace indaba::bus
