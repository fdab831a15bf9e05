#include "analysis/workers.hpp"

#include <sched.h>

#include <algorithm>
#include <future>
#include <numeric>
#include <utility>
#include <vector>

namespace indaba::analysis {
namespace {

constexpr std::chrono::milliseconds kLongestWithoutProgress{50};

/// A batch system or a container may allow fewer than the machine has.
int usable_cores() {
  cpu_set_t allowed;
  if (sched_getaffinity(0, sizeof allowed, &allowed) == 0) return CPU_COUNT(&allowed);
  return static_cast<int>(std::max(1U, std::thread::hardware_concurrency()));
}

}  // namespace

Workers::Workers(int jobs, Progress progress, double memory_bytes)
    : threads_(jobs > 0 ? jobs : usable_cores()),
      progress_(std::move(progress)),
      spare_threads_(static_cast<std::ptrdiff_t>(threads_) - 1),
      memory_bytes_(memory_bytes) {}

stats::ForEach Workers::for_each(double share) {
  return [this, share](std::size_t count, const stats::Task& task) { run(count, task, share); };
}

void Workers::with_memory(double bytes, const std::function<void()>& work) {
  const auto fits = [&] {
    return memory_in_use_.empty() ||
           std::accumulate(memory_in_use_.begin(), memory_in_use_.end(), bytes) <= memory_bytes_;
  };
  std::unique_lock lock(guard_);
  while (!memory_freed_.wait_for(lock, kLongestWithoutProgress, fits)) {
    lock.unlock();
    check();
    lock.lock();
  }
  const auto taken = memory_in_use_.insert(bytes);
  lock.unlock();
  // After an exception all work stops, so then there is no need to give it back.
  work();
  lock.lock();
  memory_in_use_.erase(taken);
  memory_freed_.notify_all();
}

void Workers::begin(std::string_view activity) {
  const std::scoped_lock lock(guard_);
  activity_ = activity;
}

void Workers::check() {
  std::unique_lock lock(guard_);
  if (failure_) std::rethrow_exception(failure_);
  if (!progress_ || std::this_thread::get_id() != starter_) return;
  const auto activity = activity_;
  lock.unlock();
  try {
    progress_(activity, std::min(1.0, done_.load()));
  } catch (...) {
    keep_current_exception();
    throw;
  }
}

void Workers::run(std::size_t count, const stats::Task& task, double share) {
  std::atomic<std::size_t> next = 0;
  const auto work = [&](const std::function<void()>& before_each) {
    try {
      for (auto index = next++; index < count; index = next++) {
        check();
        before_each();
        task(index);
        advance(share / static_cast<double>(count));
      }
    } catch (...) {
      keep_current_exception();
    }
  };
  const auto help = [&] {
    work([] {});
    ++spare_threads_;
  };
  std::vector<std::future<void>> helpers;
  work([&] {
    while (next < count && helpers.size() + 1 < count && take_spare_thread())
      helpers.push_back(std::async(std::launch::async, help));
  });

  // While this thread waits, a helper's own tasks may have one in its place.
  ++spare_threads_;
  for (const auto& helper : helpers) {
    while (helper.wait_for(kLongestWithoutProgress) == std::future_status::timeout) {
      try {
        check();
      } catch (...) {
        keep_current_exception();
      }
    }
  }
  --spare_threads_;
  const std::scoped_lock lock(guard_);
  if (failure_) std::rethrow_exception(failure_);
}

bool Workers::take_spare_thread() {
  auto spare = spare_threads_.load();
  while (spare > 0 && !spare_threads_.compare_exchange_weak(spare, spare - 1)) continue;
  return spare > 0;
}

void Workers::keep_current_exception() {
  const std::scoped_lock lock(guard_);
  if (!failure_) failure_ = std::current_exception();
}

}  // namespace indaba::analysis
