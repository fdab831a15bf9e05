#pragma once

#include <memory>
#include <thread>

#include <curl/curl.h>

#include "config/feed_settings.hpp"
#include "task.hpp"
#include "transport/url.hpp"

namespace indaba::feeds {

/// One libcurl handle for one server, and the connection that it keeps. libcurl looks the host up, tries its
/// addresses side by side, goes through the proxy that the environment names, and verifies TLS.
class CurlSession {
 public:
  /// Throws InputError if feed.ca_file cannot be used.
  CurlSession(Url url, const config::FeedSettings& settings);
  CurlSession(const CurlSession&) = delete;
  CurlSession& operator=(const CurlSession&) = delete;
  ~CurlSession();

  const Url& url() const { return url_; }
  CURL* handle() { return easy_.get(); }

  template <class Value>
  void set(CURLoption option, Value value) {
    require(curl_easy_setopt(easy_.get(), option, value));
  }

  /// Runs a transfer from `target`, which follows the address's own path. The callbacks that are set run on
  /// another thread meanwhile. Throws FeedError if there is no whole answer.
  Task<> perform(std::string target);

 private:
  static void require(CURLcode code);
  CURLcode transfer(const std::stop_token& stop);
  [[noreturn]] void fail(CURLcode code);

  Url url_;
  int timeout_seconds_;
  std::unique_ptr<CURLM, decltype(&curl_multi_cleanup)> multi_;
  std::unique_ptr<CURL, decltype(&curl_easy_cleanup)> easy_;
  CURLcode result_ = CURLE_OK;
  std::jthread worker_;
};

}  // namespace indaba::feeds
