#include "transport/curl_session.hpp"

#include <fstream>

#include <fmt/core.h>
#include <openssl/x509.h>
#include <boost/asio/post.hpp>
#include <boost/asio/redirect_error.hpp>
#include <boost/asio/steady_timer.hpp>
#include <boost/asio/use_awaitable.hpp>

#include "base/error.hpp"
#include "transport/feed_error.hpp"

namespace indaba::feeds {
namespace {

/// libcurl would read the file only on connecting, when a fault in it looks like the vendor's.
void require_certificates_in(const std::filesystem::path& file) {
  std::ifstream input;
  if (is_regular_file(file)) input.open(file);
  for (std::string line; std::getline(input, line);) {
    if (line.starts_with("-----BEGIN ") && line.find("CERTIFICATE") != std::string::npos) return;
  }
  throw InputError(fmt::format("feed.ca_file: no certificate can be read from {}", file.string()));
}

CURLM* new_multi_handle() {
  static const CURLcode started = curl_global_init(CURL_GLOBAL_DEFAULT);
  return started == CURLE_OK ? curl_multi_init() : nullptr;
}

}  // namespace

CurlSession::CurlSession(Url url, const config::FeedSettings& settings)
    : url_(std::move(url)),
      timeout_seconds_(settings.timeout_seconds),
      multi_(new_multi_handle(), curl_multi_cleanup),
      easy_(curl_easy_init(), curl_easy_cleanup) {
  if (!multi_ || !easy_) require(CURLE_FAILED_INIT);
  set(CURLOPT_NOSIGNAL, 1L);
  set(CURLOPT_HTTP_VERSION, long{CURL_HTTP_VERSION_1_1});
  set(CURLOPT_TIMEOUT, long{timeout_seconds_});
  set(CURLOPT_USERAGENT, settings.user_agent.c_str());
  set(CURLOPT_SSLVERSION, long{CURL_SSLVERSION_TLSv1_2});
  // A proxy could read a key that is not encrypted, and its loopback is not ours.
  if (!url_.secure && url_.is_loopback()) set(CURLOPT_PROXY, "");
  if (!url_.secure || settings.ca_file.empty()) return;
  require_certificates_in(settings.ca_file);
  set(CURLOPT_CAINFO, settings.ca_file.c_str());
  set(CURLOPT_CAPATH, static_cast<const char*>(nullptr));
}

CurlSession::~CurlSession() {
  worker_.request_stop();
  curl_multi_wakeup(multi_.get());
  if (worker_.joinable()) worker_.join();
  curl_multi_remove_handle(multi_.get(), easy_.get());
}

void CurlSession::require(CURLcode code) {
  if (code != CURLE_OK) throw std::runtime_error(fmt::format("libcurl: {}", curl_easy_strerror(code)));
}

Task<> CurlSession::perform(std::string target) {
  namespace asio = boost::asio;
  const std::string address =
      fmt::format("{}://{}{}{}", url_.secure ? "https" : "http", url_.authority(), url_.path, target);
  curl_multi_remove_handle(multi_.get(), easy_.get());
  set(CURLOPT_URL, address.c_str());

  const auto executor = co_await asio::this_coro::executor;
  const auto finished = std::make_shared<asio::steady_timer>(executor, asio::steady_timer::time_point::max());
  worker_ = std::jthread([this, executor, waiting = std::weak_ptr{finished}](const std::stop_token& stop) {
    result_ = transfer(stop);
    asio::post(executor, [waiting] {
      if (const auto timer = waiting.lock()) timer->cancel();
    });
  });
  boost::system::error_code cancelled;
  co_await finished->async_wait(asio::redirect_error(asio::use_awaitable, cancelled));
  worker_.join();
  if (result_ != CURLE_OK) fail(result_);
}

CURLcode CurlSession::transfer(const std::stop_token& stop) {
  constexpr int kLongestPollMs = 1000;
  if (curl_multi_add_handle(multi_.get(), easy_.get()) != CURLM_OK) return CURLE_FAILED_INIT;
  for (int count = 0; !stop.stop_requested() && curl_multi_perform(multi_.get(), &count) == CURLM_OK;) {
    if (const CURLMsg* done = curl_multi_info_read(multi_.get(), &count)) return done->data.result;
    curl_multi_poll(multi_.get(), nullptr, 0, kLongestPollMs, nullptr);
  }
  return CURLE_ABORTED_BY_CALLBACK;
}

/// libcurl's detailed messages can quote an address or a proxy's password, so only its fixed ones are used.
void CurlSession::fail(CURLcode code) {
  const std::string server = url_.authority();
  if (code == CURLE_PEER_FAILED_VERIFICATION || code == CURLE_SSL_CACERT_BADFILE) {
    long verified = X509_V_OK;
    curl_easy_getinfo(easy_.get(), CURLINFO_SSL_VERIFYRESULT, &verified);
    // libcurl compares the name itself, before it asks OpenSSL.
    if (verified <= X509_V_ERR_UNSPECIFIED && code == CURLE_PEER_FAILED_VERIFICATION) {
      const bool is_address =
          url_.host.starts_with('[') || url_.host.find_first_not_of("0123456789.") == std::string::npos;
      verified = is_address ? X509_V_ERR_IP_ADDRESS_MISMATCH : X509_V_ERR_HOSTNAME_MISMATCH;
    }
    throw FeedError(FeedError::Kind::refused,
                    fmt::format("the certificate of {} is not trusted ({}); check feed.url and feed.ca_file",
                                server, X509_verify_cert_error_string(verified)));
  }
  long proxy_status = 0;
  long system_error = 0;
  curl_easy_getinfo(easy_.get(), CURLINFO_HTTP_CONNECTCODE, &proxy_status);
  curl_easy_getinfo(easy_.get(), CURLINFO_OS_ERRNO, &system_error);
  const auto failure = [&server](std::string_view what, std::string_view cause) {
    return FeedError(FeedError::Kind::passing, fmt::format("{} {}: {}", what, server, cause));
  };
  if (proxy_status >= 300) {
    throw failure("cannot connect to",
                  fmt::format("the proxy in HTTPS_PROXY answered HTTP {}", proxy_status));
  }
  switch (code) {
    case CURLE_COULDNT_RESOLVE_HOST:
    case CURLE_COULDNT_RESOLVE_PROXY:
      throw failure("cannot look up", curl_easy_strerror(code));
    case CURLE_COULDNT_CONNECT:
      throw failure("cannot connect to", std::generic_category().message(static_cast<int>(system_error)));
    case CURLE_SSL_CONNECT_ERROR:
      throw failure("cannot start TLS with", curl_easy_strerror(code));
    case CURLE_OPERATION_TIMEDOUT:
      throw failure("no whole reply from", fmt::format("no answer in {} s", timeout_seconds_));
    case CURLE_FILESIZE_EXCEEDED:
    case CURLE_WRITE_ERROR:
      throw failure("no whole reply from", "it is too large");
    default:
      throw failure("no whole reply from", curl_easy_strerror(code));
  }
}

}  // namespace indaba::feeds
