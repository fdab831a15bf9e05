#pragma once

#include <span>
#include <string>
#include <string_view>

namespace indaba::base {

/// Text from outside, made safe for one line of a terminal or a log: control characters and bytes that are
/// not UTF-8 are spelled as \x1b.
std::string printable(std::string_view text);

/// Starts a line of an error message that shows the user's own text, as above a caret.
inline constexpr std::string_view kExcerptLine = "\n  | ";
/// As `printable`, but an excerpt's lines stay lines.
std::string printable_error(std::string_view message);

/// The fewest letters to add, drop or replace.
std::size_t edit_distance(std::string_view from, std::string_view to);
/// The entry of `known`, which is not empty, that takes the fewest edits to reach.
std::string nearest(std::string_view word, std::span<const std::string> known);

}  // namespace indaba::base
