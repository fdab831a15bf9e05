#pragma once

#include <optional>
#include <string>
#include <vector>

#include "store/result_store.hpp"

namespace indaba::services {

/// What the learner makes of an operator's request.
struct CheckedRequest {
  std::optional<store::Command> command;  ///< To store and obey; empty if there is nothing to do.
  std::vector<std::string> differences;
  std::string refusal;
};

/// Changes nothing. A request that only asks has no command.
CheckedRequest check_request(const wire::AdminRequest& request, const engine::Engine& engine,
                             const store::RunSettings& run, const store::StreamPosition& progress);

}  // namespace indaba::services
