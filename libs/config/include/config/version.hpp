#pragma once

#include <string_view>

namespace indaba::config {

/// The project's version, as `0.1.0`.
std::string_view version();

}  // namespace indaba::config
