#pragma once

#include <functional>
#include <memory>
#include <string>

#include "wire/learner_messages.hpp"

namespace indaba::services {

using config::LogLevel;

/// One service's structured log, for that service's thread. Lines go to stderr from another thread, readable
/// on a terminal and as JSON otherwise; if stderr stalls, the oldest are dropped and the service goes on.
class Log {
 public:
  /// A log that says nothing, as in a backtest.
  Log();
  Log(std::string service, LogLevel least);
  ~Log();

  bool wants(LogLevel level) const { return console_ != nullptr && level >= least_; }

  /// `event` is a stable name. Text is made printable here.
  void write(LogLevel level, std::string_view event, std::string_view message,
             std::vector<wire::LogField> fields = {});

  /// `listener` gets each record too, until it is replaced.
  void forward_to(std::function<void(const wire::LogRecord&)> listener) { listener_ = std::move(listener); }

 private:
  struct Console;
  std::unique_ptr<Console> console_;
  LogLevel least_ = LogLevel::info;
  wire::LogRecord record_;
  std::function<void(const wire::LogRecord&)> listener_;
};

}  // namespace indaba::services
