#pragma once

#include <deque>
#include <mutex>
#include <vector>

#include "wire/learner_messages.hpp"

namespace indaba::services {

/// Where a service posts its status and latest log records for other threads, so that no reader, however
/// slow, holds it up for longer than a copy.
class Board {
 public:
  void post(wire::Status status) {
    const std::scoped_lock lock(mutex_);
    status_ = std::move(status);
    posted_ = std::chrono::steady_clock::now();
  }

  void post(wire::LogRecord record) {
    const std::scoped_lock lock(mutex_);
    if (records_.size() == kRecordsKept) records_.pop_front();
    records_.push_back(std::move(record));
  }

  /// A service that has stopped posting is unhealthy, whatever it last said.
  wire::Status status() const {
    const std::scoped_lock lock(mutex_);
    wire::Status status = status_;
    if (std::chrono::steady_clock::now() - posted_ > kStaleAfter)
      status.problems.emplace_back("the service is stuck");
    return status;
  }

  std::vector<wire::LogRecord> records() const {
    const std::scoped_lock lock(mutex_);
    return {records_.begin(), records_.end()};
  }

 private:
  static constexpr std::size_t kRecordsKept = 100;
  static constexpr std::chrono::seconds kStaleAfter{30};

  mutable std::mutex mutex_;
  wire::Status status_{.state = "starting", .problems = {"the service is starting"}};
  std::chrono::steady_clock::time_point posted_ = std::chrono::steady_clock::now();
  std::deque<wire::LogRecord> records_;
};

}  // namespace indaba::services
