#include "transport/http_reply.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>

#include <curl/curl.h>

namespace indaba::feeds {

void HttpReply::add_header(std::string name, std::string_view value) {
  for (char& letter : name) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  headers[name] = value;
}

std::optional<std::int64_t> HttpReply::whole_header(const std::string& name) const {
  const auto found = headers.find(name);
  if (found == headers.end()) return std::nullopt;
  const std::string& text = found->second;
  std::int64_t value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  return error == std::errc{} && value >= 0 ? std::optional{value} : std::nullopt;
}

std::chrono::seconds HttpReply::retry_after(market::Timestamp now) const {
  const auto found = headers.find("retry-after");
  if (found == headers.end()) return {};
  const std::int64_t date = curl_getdate(found->second.c_str(), nullptr);
  const std::int64_t seconds = whole_header(found->first).value_or(date - now.time_since_epoch().count());
  return std::chrono::seconds{std::clamp<std::int64_t>(seconds, 0, 86'400)};
}

}  // namespace indaba::feeds
