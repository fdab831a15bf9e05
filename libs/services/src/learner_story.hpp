#pragma once

#include "services/desk.hpp"
#include "services/log.hpp"

namespace indaba::services {

/// A log record whose event is not stored yet, and so must not be told yet.
struct Remark {
  LogLevel level;
  std::string_view event;
  std::string message;
  std::vector<wire::LogField> fields;
};

/// Adds what an operator should hear of the event that the desk has just applied. What is decided while
/// catching up is told only at the debug level, but for each day's profit.
void tell_story(const Desk& desk, const market::Event& event, const Desk::Outcome& outcome, const Log& log,
                std::vector<Remark>& remarks);

}  // namespace indaba::services
