#pragma once

// A signal ends a program without unwinding it. These let it leave no half-written output all the same.

#include <functional>
#include <mutex>

namespace indaba::store {

/// While it lives, a signal waits, for up to a second. For writes that are short, and must not be cut.
using Uninterrupted = std::unique_lock<std::recursive_timed_mutex>;
[[nodiscard]] Uninterrupted uninterrupted();

/// Output under way. `discard` is called on destruction, or from another thread when a signal ends the
/// program. It must not throw, and must leave alone what has been published.
class UnfinishedOutput {
 public:
  explicit UnfinishedOutput(std::function<void()> discard);
  UnfinishedOutput(const UnfinishedOutput&) = delete;
  UnfinishedOutput& operator=(const UnfinishedOutput&) = delete;
  ~UnfinishedOutput();

  /// Runs `steps` uninterrupted.
  void publish(const std::function<void()>& steps);

  /// For the thread that is about to end the process: any other that finishes its output then waits for good.
  /// Returns whether any output was lost.
  static bool discard_all();

 private:
  std::function<void()> discard_;
  bool published_ = false;
};

}  // namespace indaba::store
