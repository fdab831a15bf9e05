#pragma once

#include <span>

#include "bus/context.hpp"
#include "bus/loop.hpp"
#include "config/config.hpp"
#include "services/board.hpp"
#include "services/log.hpp"

namespace indaba::services {

/// What a host lends a service. All of it must outlive the service.
struct Surroundings {
  const config::Config& config;
  bus::Context& context;
  bus::Loop& loop;
  Log& log;
  Board& board;
};

inline void log_refusals(const Surroundings& around) {
  for (const auto& client : around.context.take_refusals()) {
    around.log.write(LogLevel::warning, "client_refused",
                     "refused " + client + ", which bus.allowed_keys_file does not list");
  }
}

/// A service works on its loop from construction, and stops the loop when it has finished.
class Service {
 public:
  virtual ~Service() = default;

  /// Finishes what is under way, within a second or so, and then stops. Call it on the service's loop.
  virtual void drain() = 0;
};

/// Runs each loop on a thread of its own until all have stopped. The first exception stops the rest, and
/// comes out of this.
void run_together(std::span<bus::Loop* const> loops);

}  // namespace indaba::services
