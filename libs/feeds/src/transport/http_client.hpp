#pragma once

#include <memory>

#include "config/feed_settings.hpp"
#include "task.hpp"
#include "transport/http_reply.hpp"
#include "transport/url.hpp"

namespace indaba::feeds {

/// One request at a time, over one connection that is kept open between them. It follows no redirect.
class HttpClient {
 public:
  /// Throws InputError if feed.ca_file cannot be used.
  HttpClient(const Url& url, const config::FeedSettings& settings);
  ~HttpClient();

  /// `target` follows the address's own path. Throws FeedError if there is no whole reply.
  Task<HttpReply> get(std::string target, Headers headers);

 private:
  struct Transfer;
  std::unique_ptr<Transfer> transfer_;
};

}  // namespace indaba::feeds
