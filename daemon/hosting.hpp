#pragma once

#include <filesystem>

#include "config/config.hpp"

namespace indaba::daemon {

enum class Hosted { ingest, learner, both };

/// Runs the services on a state folder until they finish, or until SIGTERM or SIGINT has drained them.
void host(Hosted hosted, const config::Config& config, const std::filesystem::path& state);

}  // namespace indaba::daemon
