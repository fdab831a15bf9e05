#pragma once

// Both forms are one line without its end, whatever the record holds.

#include <string>

#include "wire/learner_messages.hpp"

namespace indaba::services {

std::string_view name_of(config::LogLevel level);

/// Whether to colour what goes to this descriptor: a terminal, unless NO_COLOR is set.
bool wants_colour(int descriptor);

/// In this machine's time zone.
std::string readable_line(const wire::LogRecord& record, bool colour);
std::string json_line(const wire::LogRecord& record);

/// Any text, or number, as a JSON value.
std::string json_text(std::string_view text);
std::string json_number(double number);

}  // namespace indaba::services
