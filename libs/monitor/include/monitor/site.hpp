#pragma once

#include <filesystem>

#include "monitor/http_server.hpp"
#include "services/board.hpp"

namespace indaba::monitor {

/// A service's /healthz and /metrics, and with a results file its page at /. The board must outlive the
/// handler.
HttpServer::Handler site_of(const services::Board& board, std::filesystem::path results_file = {});

}  // namespace indaba::monitor
