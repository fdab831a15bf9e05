#pragma once

#include <string>
#include <string_view>

namespace indaba::feeds {

/// An http, https, ws or wss address without a query.
struct Url {
  bool secure = true;
  std::string host;  ///< An IPv6 address is in brackets.
  std::string port;  ///< Empty for the scheme's own.
  std::string path;  ///< Empty, or from a slash; never to one.

  /// Throws InputError naming `key`.
  static Url parse(const std::string& text, std::string_view key);

  bool is_loopback() const;
  /// As the Host header has it.
  std::string authority() const { return port.empty() ? host : host + ':' + port; }
};

std::string percent_encoded(std::string_view text);

}  // namespace indaba::feeds
