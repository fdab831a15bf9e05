#pragma once

#include <functional>
#include <memory>
#include <string>

namespace indaba::monitor {

struct Response {
  unsigned status = 200;
  std::string content_type = "text/plain; charset=utf-8";
  std::string body;
};

/// Answers GET and HEAD on a thread of its own, so that no client holds up a service. Requests, connections
/// and their time are bounded.
class HttpServer {
 public:
  /// Takes the path without its query, on the server's thread.
  using Handler = std::function<Response(const std::string& path)>;

  /// `address` is `host:port`, and `key` the configuration key that gave it. Throws as
  /// bus::fail_to_listen does.
  HttpServer(const std::string& key, const std::string& address, Handler handler);
  ~HttpServer();

 private:
  class Listener;
  std::unique_ptr<Listener> listener_;
};

}  // namespace indaba::monitor
