#pragma once

// Both forms are one line without its end, whatever the record holds.

#include <string>

#include <nlohmann/json_fwd.hpp>

#include "wire/learner_messages.hpp"

namespace indaba::services {

std::string_view name_of(config::LogLevel level);

/// Whether to colour what goes to this descriptor: a terminal, unless NO_COLOR is set.
bool wants_colour(int descriptor);

/// In this machine's time zone.
std::string readable_line(const wire::LogRecord& record, bool colour);
std::string json_line(const wire::LogRecord& record);

/// A whole number has no `.0`, so that counts read as counts.
nlohmann::ordered_json json_number(double number);

}  // namespace indaba::services
