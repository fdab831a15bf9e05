#pragma once

#include <string>
#include <string_view>

namespace indaba::base {

/// Appends the shortest spelling that reads back as exactly `value`.
void append_number(std::string& out, double value);

/// Appends one cell, quoted if need be. Text that a spreadsheet would run as a formula gets an apostrophe
/// in front, which the readers here take off again. What would steer a terminal is spelled out.
void append_text(std::string& out, std::string_view text);

}  // namespace indaba::base
