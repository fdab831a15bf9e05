#pragma once

#include <memory>
#include <optional>

#include "config/feed_settings.hpp"
#include "task.hpp"
#include "transport/http_reply.hpp"
#include "transport/url.hpp"

namespace indaba::feeds {

class CurlSession;

/// Text messages. It pings a quiet server, and fails if that goes unanswered. Every failure is a FeedError.
class WebSocket {
 public:
  /// Throws InputError if feed.ca_file cannot be used.
  WebSocket(const Url& url, const config::FeedSettings& settings);
  ~WebSocket();

  /// Returns the server's reply if it declines to open a stream.
  Task<std::optional<HttpReply>> connect(Headers headers);
  Task<> write(std::string message);
  /// With `is_due`, fails if no message comes within feed.timeout_seconds.
  Task<std::string> read(bool is_due);
  /// A read that is waiting fails.
  void close();

 private:
  struct Connection;

  Url url_;
  config::FeedSettings settings_;
  std::shared_ptr<CurlSession> session_;
  std::shared_ptr<Connection> connection_;
};

}  // namespace indaba::feeds
