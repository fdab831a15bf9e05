#pragma once

#include "market/events.hpp"
#include "services/log.hpp"

namespace indaba::services {

/// Tells the log of each day's open and close, and of the bars that were missing, once a day.
class IngestStory {
 public:
  void set_symbols(std::vector<std::string> symbols);
  /// Days of a warm-up are told only at the debug level.
  void tell(const market::Event& event, Log& log);

 private:
  void tell_of(const market::DayOpen& open, Log& log);
  void tell_of(const market::DayClose& close, Log& log);

  std::vector<std::string> symbols_;
  LogLevel level_ = LogLevel::info;
  int bars_ = 0;
  std::vector<int> carried_;  // By stock, today.
};

}  // namespace indaba::services
