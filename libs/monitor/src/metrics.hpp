#pragma once

#include <string>

#include "wire/learner_messages.hpp"

namespace indaba::monitor {

/// In Prometheus's text format.
std::string metrics_text(const wire::Status& status);

}  // namespace indaba::monitor
