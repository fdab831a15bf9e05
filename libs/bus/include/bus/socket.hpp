#pragma once

#include <functional>
#include <initializer_list>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "bus/context.hpp"

namespace boost::asio {
class io_context;
}

namespace indaba::bus {

enum class Pattern { publisher, subscriber, router, dealer };

/// A message's frames, valid during the handler's call. On a router the last is the request, and those before
/// it are the way back.
using Frames = std::span<const std::string_view>;

struct SocketOptions {
  Pattern pattern = Pattern::publisher;
  std::string key;  ///< The configuration key that named the endpoint, for error messages.
  std::string endpoint;
  std::string server_key;           ///< For connecting with CURVE; this process's own if empty.
  std::vector<std::string> topics;  ///< For a subscriber.
  std::size_t max_message_bytes = 64 << 10;
  int queue_length = 1000;  ///< In messages, for each peer and direction.
};

/// A ZeroMQ socket on an Asio loop, for that loop's thread alone. It never blocks. Publishers and routers
/// bind; subscribers and dealers connect. The constructor throws if it cannot do so; see fail_to_listen.
class Socket {
 public:
  Socket(boost::asio::io_context& loop, Context& context, SocketOptions options);
  ~Socket();

  /// `after_batch` runs once the messages that were waiting, or a few hundred of them, have been handled.
  void receive(std::function<void(Frames)> handler, std::function<void()> after_batch = {});

  /// A message that finds its queue full is dropped, so every protocol above has a way to notice.
  void send(std::initializer_list<std::string_view> frames);
  /// On a router, answers the sender of `request`.
  void reply(Frames request, std::string_view answer);

  /// For a publisher, so that it need not encode what nobody would receive.
  bool has_subscribers() const;

  /// Starts afresh. ZeroMQ does not reconnect after a breach of its protocol, and says nothing of it.
  void reconnect();

  /// Messages dropped for their size or their number of frames.
  std::uint64_t oversized() const;

 private:
  class Pump;
  std::shared_ptr<Pump> pump_;
};

}  // namespace indaba::bus
