#pragma once

#include <optional>
#include <string_view>

namespace indaba::config {

/// The text of the calendar file that ships under this name.
std::optional<std::string_view> built_in_calendar(std::string_view name);

}  // namespace indaba::config
