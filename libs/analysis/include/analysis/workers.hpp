#pragma once

#include <atomic>
#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <set>
#include <string>
#include <string_view>
#include <thread>

#include "config/config.hpp"
#include "stats/for_each.hpp"

namespace indaba::analysis {

/// Told often what is being done, and how much of the whole is, on the thread that started the work. If it
/// throws, the work soon stops and the exception reaches whoever started it.
using Progress = std::function<void(std::string_view activity, double fraction)>;

/// The threads of one piece of work, and its progress. Any of them may call any function here. After the
/// first exception in a task no more tasks start.
class Workers {
 public:
  /// The caller's thread is one of the `jobs`. With 0 they are as many as the cores that this process may
  /// use.
  explicit Workers(int jobs, Progress progress = {}, double memory_bytes = config::memory_limit());

  std::size_t threads() const { return threads_; }

  /// Starts the tasks in order, on whichever threads are spare or become so; a task may spread tasks of its
  /// own. Each call of the result is that `share` of the whole work.
  stats::ForEach for_each(double share = 0);

  /// Calls `work` once the tasks that are running leave it so many bytes, or have all ended. It must spread
  /// no tasks.
  void with_memory(double bytes, const std::function<void()>& work);

  void begin(std::string_view activity);
  void advance(double share) { done_ += share; }
  /// Throws if the work is to stop. A long task calls it now and then.
  void check();

 private:
  void run(std::size_t count, const stats::Task& task, double share);
  bool take_spare_thread();
  void keep_current_exception();

  std::size_t threads_;
  Progress progress_;
  std::thread::id starter_ = std::this_thread::get_id();
  std::atomic<std::ptrdiff_t> spare_threads_;
  std::atomic<double> done_ = 0;

  std::mutex guard_;
  std::string activity_;
  std::exception_ptr failure_;
  double memory_bytes_;
  std::multiset<double> memory_in_use_;
  std::condition_variable memory_freed_;
};

}  // namespace indaba::analysis
