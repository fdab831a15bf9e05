#include <thread>

#include "services/service.hpp"

namespace indaba::services {

void run_together(std::span<bus::Loop* const> loops) {
  std::mutex mutex;
  std::exception_ptr first_failure;
  const auto run = [&](bus::Loop* loop) {
    try {
      loop->run();
    } catch (...) {
      const std::scoped_lock lock(mutex);
      if (!first_failure) first_failure = std::current_exception();
      for (bus::Loop* other : loops) other->stop();
    }
  };
  {
    std::vector<std::jthread> threads;
    for (bus::Loop* loop : loops.subspan(1)) threads.emplace_back(run, loop);
    run(loops.front());
  }
  if (first_failure) std::rethrow_exception(first_failure);
}

}  // namespace indaba::services
