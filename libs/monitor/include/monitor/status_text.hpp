#pragma once

#include <string>

#include "wire/learner_messages.hpp"

namespace indaba::monitor {

/// For a terminal.
std::string status_text(const wire::Status& status);
/// One object, for scripts.
std::string status_json(const wire::Status& status);

}  // namespace indaba::monitor
