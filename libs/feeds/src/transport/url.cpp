#include "transport/url.hpp"

#include <memory>
#include <new>

#include <curl/curl.h>
#include <fmt/core.h>

#include "base/error.hpp"
#include "bus/endpoint.hpp"

namespace indaba::feeds {
namespace {

using CurlText = std::unique_ptr<char, decltype(&curl_free)>;

/// Empty if the address has none.
std::string part_of(CURLU* address, CURLUPart part) {
  char* text = nullptr;
  if (curl_url_get(address, part, &text, 0) != CURLUE_OK) return {};
  return CurlText{text, curl_free}.get();
}

}  // namespace

Url Url::parse(const std::string& text, std::string_view key) {
  const std::unique_ptr<CURLU, decltype(&curl_url_cleanup)> address{curl_url(), curl_url_cleanup};
  const bool is_read =
      curl_url_set(address.get(), CURLUPART_URL, text.c_str(), CURLU_NON_SUPPORT_SCHEME) == CURLUE_OK;
  const std::string scheme = part_of(address.get(), CURLUPART_SCHEME);
  Url url{scheme == "https" || scheme == "wss", part_of(address.get(), CURLUPART_HOST),
          part_of(address.get(), CURLUPART_PORT), part_of(address.get(), CURLUPART_PATH)};
  if (!is_read || (!url.secure && scheme != "http" && scheme != "ws") || url.port == "0") {
    throw InputError(fmt::format("{} must be an address such as https://host:port/path", key));
  }
  while (url.path.ends_with('/')) url.path.pop_back();
  return url;
}

bool Url::is_loopback() const { return bus::is_loopback_host(host); }

std::string percent_encoded(std::string_view text) {
  if (text.empty()) return {};
  const CurlText encoded{curl_easy_escape(nullptr, text.data(), static_cast<int>(text.size())), curl_free};
  if (!encoded) throw std::bad_alloc();
  return encoded.get();
}

}  // namespace indaba::feeds
