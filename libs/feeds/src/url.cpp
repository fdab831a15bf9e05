#include "url.hpp"

#include <algorithm>
#include <cctype>
#include <charconv>

#include <fmt/core.h>

#include "base/error.hpp"

namespace indaba::feeds {
namespace {

bool is_port(std::string_view text) {
  int port = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), port);
  return error == std::errc{} && end == text.end() && port > 0 && port <= 65535;
}

}  // namespace

Url Url::parse(std::string_view text, std::string_view key) {
  const auto refusal = [key] {
    return InputError(fmt::format("{} must be an address such as https://host:port/path", key));
  };
  const auto mark = text.find("://");
  const std::string_view scheme = text.substr(0, mark);
  Url url;
  url.secure = scheme == "https" || scheme == "wss";
  if (mark == std::string_view::npos || (!url.secure && scheme != "http" && scheme != "ws")) throw refusal();
  if (std::ranges::any_of(text, [](char c) { return c <= ' ' || c > '~'; })) throw refusal();

  text.remove_prefix(mark + 3);
  while (text.ends_with('/')) text.remove_suffix(1);
  std::string_view host = text.substr(0, text.find('/'));
  url.path = text.substr(host.size());
  url.port = url.secure ? "443" : "80";
  if (const auto colon = host.rfind(':'); colon != std::string_view::npos && !host.ends_with(']')) {
    url.port = host.substr(colon + 1);
    host = host.substr(0, colon);
  }
  if (host.starts_with('[') && host.ends_with(']')) host = host.substr(1, host.size() - 2);
  if (host.empty() || !is_port(url.port)) throw refusal();
  url.host = host;
  return url;
}

std::string Url::authority() const {
  const std::string name = host.find(':') == std::string::npos ? host : fmt::format("[{}]", host);
  return port == (secure ? "443" : "80") ? name : fmt::format("{}:{}", name, port);
}

std::string percent_encoded(std::string_view text) {
  std::string encoded;
  for (const char letter : text) {
    const auto byte = static_cast<unsigned char>(letter);
    const bool plain =
        std::isalnum(byte) != 0 || std::string_view{"-._~"}.find(letter) != std::string_view::npos;
    encoded += plain ? std::string{letter} : fmt::format("%{:02X}", byte);
  }
  return encoded;
}

}  // namespace indaba::feeds
