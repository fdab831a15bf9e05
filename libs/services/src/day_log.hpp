#pragma once

#include "market/events.hpp"
#include "services/log.hpp"

namespace indaba::services {

/// Logs each day's open and close, and the bars that were missing, once a day.
class DayLog {
 public:
  void set_symbols(std::vector<std::string> symbols);
  /// Other stocks have been dropped, so their bars are not missed. These are sorted; none means all.
  void follow_only(std::vector<std::string> symbols) { followed_ = std::move(symbols); }
  /// Days of a warm-up are logged only at the debug level.
  void follow(const market::Event& event, Log& log);

 private:
  void log_event(const market::DayOpen& open, Log& log);
  void log_event(const market::DayClose& close, Log& log);

  std::vector<std::string> symbols_;
  std::vector<std::string> followed_;
  LogLevel level_ = LogLevel::info;
  int bars_ = 0;
  std::vector<int> carried_;  // By stock, today.
};

}  // namespace indaba::services
