#pragma once

// HTTP and WebSocket clients, over TLS with the certificate and the host name verified. Every failure is a
// FeedError. web.cpp is the only file that includes Beast.

#include <map>
#include <memory>
#include <optional>
#include <string>

#include "config/feed_settings.hpp"
#include "task.hpp"
#include "url.hpp"

namespace indaba::feeds {

using Headers = std::map<std::string, std::string>;

struct HttpReply {
  unsigned status = 0;
  Headers headers;  ///< With names in lower case.
  std::string body;
};

class Dialler;

/// One request at a time, over one connection that is kept open between them.
class HttpClient {
 public:
  /// Throws InputError if feed.ca_file cannot be used.
  HttpClient(const Url& url, const config::FeedSettings& settings);
  ~HttpClient();

  /// `target` follows the address's own path.
  Task<HttpReply> get(std::string target, Headers headers);

 private:
  struct Connection;

  std::unique_ptr<Dialler> dialler_;
  std::shared_ptr<Connection> connection_;
};

/// Text messages. It pings a quiet server, and fails if that goes unanswered.
class WebSocketClient {
 public:
  WebSocketClient(const Url& url, const config::FeedSettings& settings);
  ~WebSocketClient();

  Task<> connect(Headers headers);
  Task<> write(std::string message);
  /// With `is_due`, fails if no message comes within feed.timeout_seconds.
  Task<std::string> read(bool is_due);
  /// A read that is waiting fails.
  void close();

 private:
  struct Connection;

  std::unique_ptr<Dialler> dialler_;
  std::shared_ptr<Connection> connection_;
};

}  // namespace indaba::feeds
