#include "analysis/workers.hpp"

#include <sched.h>

#include <algorithm>
#include <atomic>
#include <mutex>
#include <thread>
#include <vector>

namespace indaba::analysis {
namespace {

/// A batch system or a container may allow fewer than the machine has.
int usable_cores() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
}

}  // namespace

stats::ForEach on_threads(int jobs) {
  const auto threads = static_cast<std::size_t>(jobs > 0 ? jobs : usable_cores());
  return [threads](std::size_t count, const stats::Task& task) {
    std::atomic<std::size_t> next = 0;
    std::mutex guard;
    std::exception_ptr failure;
    const auto work = [&] {
      try {
        for (auto index = next++; index < count; index = next++) task(index);
      } catch (...) {
        next = count;
        const std::scoped_lock lock(guard);
        if (!failure) failure = std::current_exception();
      }
    };
    {
      std::vector<std::jthread> helpers;
      while (helpers.size() + 1 < std::min(threads, count)) helpers.emplace_back(work);
      work();
    }
    if (failure) std::rethrow_exception(failure);
  };
}

}  // namespace indaba::analysis
