#pragma once

#include <functional>
#include <map>

#include "bus/loop.hpp"
#include "bus/socket.hpp"
#include "wire/learner_messages.hpp"

namespace indaba::monitor {

/// Follows both services' logs on a loop, starting with the learner's recent records. It hears ingest
/// directly too, so that one service's log does not end with the other.
class Watcher {
 public:
  /// Gets each record once, and the watcher's own, from the service `watch`, about missed records and
  /// silence.
  using Listener = std::function<void(const wire::LogRecord&)>;

  Watcher(bus::Loop& loop, bus::Context& context, const config::BusSettings& settings, Listener listener);

 private:
  struct Place {
    wire::LogRecord::Time started;
    std::uint64_t sequence = 0;
  };

  void on_published(bus::Frames frames);
  void on_reply(bus::Frames frames);
  void on_tick();
  void release_held();
  void pass_on(const wire::LogRecord& record);
  void remark(config::LogLevel level, std::string event, std::string message);

  Listener listener_;
  std::string admin_endpoint_;
  bus::Socket logs_;
  bus::Socket market_;
  bus::Socket admin_;
  bus::Timer tick_;
  std::map<std::string, Place> places_;  // By service.
  bool starting_ = true;
  std::vector<wire::LogRecord> held_;  // Until the recent records have come, or failed to.
  int unanswered_ = 0;
};

}  // namespace indaba::monitor
