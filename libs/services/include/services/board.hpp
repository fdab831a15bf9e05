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
  void post(wire::Status status);
  void post(wire::LogRecord record);
  /// Does nothing for a record of a lower level, or one that it has already.
  void keep_warning(const wire::LogRecord& record);

  /// A service that has stopped posting is unhealthy, whatever it last said.
  wire::Status status() const;
  std::vector<wire::LogRecord> records() const;
  /// Oldest first: the last few of each event, however much else has been logged since.
  std::vector<wire::LogRecord> warnings() const;

 private:
  mutable std::mutex mutex_;
  wire::Status status_{.state = "starting", .problems = {"the service is starting"}};
  std::chrono::steady_clock::time_point posted_ = std::chrono::steady_clock::now();
  std::deque<wire::LogRecord> records_;
  std::vector<wire::LogRecord> warnings_;
};

}  // namespace indaba::services
