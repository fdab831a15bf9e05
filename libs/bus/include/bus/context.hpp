#pragma once

#include <memory>
#include <string>
#include <vector>

#include "config/service_settings.hpp"

namespace zmq {
class context_t;
class socket_t;
}  // namespace zmq

namespace indaba::bus {

/// A process's ZeroMQ context, with its keys. It may be shared by threads, and must outlive its sockets.
///
/// An endpoint that other machines can reach always gets CURVE, and a local one does if bus.curve is set.
/// Without the keys for that, a socket is neither bound nor connected.
class Context {
 public:
  explicit Context(const config::BusSettings& settings);
  ~Context();

  /// Handshakes refused because the client's key is not listed.
  std::uint64_t refused_clients() const;
  /// Those not yet reported, as "the key K at ADDRESS". Each is reported once, and only the first hundred
  /// are.
  std::vector<std::string> take_refusals();

 private:
  friend class Socket;

  zmq::context_t& native();
  void guard_server(zmq::socket_t& socket, const std::string& endpoint);
  void guard_client(zmq::socket_t& socket, const std::string& endpoint, const std::string& server_key);

  struct Parts;
  std::unique_ptr<Parts> parts_;
};

}  // namespace indaba::bus
