#pragma once

#include <string>
#include <string_view>

namespace indaba::market {

/// Text from outside, made safe for one line of a terminal or a log: control characters and bytes that are
/// not UTF-8 are spelled as \x1b.
std::string printable(std::string_view text);

}  // namespace indaba::market
