#pragma once

#include <algorithm>

#include "base/random.hpp"
#include "transport/feed_error.hpp"

namespace indaba::feeds {

/// Waits that double with each failure in a row, with jitter so that clients do not come back together.
class Backoff {
 public:
  explicit Backoff(std::uint64_t seed) : random_(seed) {}

  /// From 2 seconds to 5 minutes after a passing failure, and otherwise from 1 minute to 30.
  std::chrono::seconds after(const FeedError& error) {
    const bool passing = error.kind == FeedError::Kind::passing;
    const int doublings = std::min(failures_++, 10);
    const int least_s = passing ? std::min(2 << doublings, 200) : std::min(60 << doublings, 1200);
    const auto jitter_s = static_cast<int>(random_.below(least_s / 2 + 1));
    return std::max(std::chrono::seconds{least_s}, error.retry_after) + std::chrono::seconds{jitter_s};
  }

  void reset() { failures_ = 0; }
  int failures() const { return failures_; }

 private:
  base::Random random_;
  int failures_ = 0;
};

}  // namespace indaba::feeds
