#pragma once

#include <string>
#include <string_view>

namespace indaba::feeds {

/// An http, https, ws or wss address without a query.
struct Url {
  bool secure = true;
  std::string host;
  std::string port;
  std::string path;  ///< Empty, or from a slash; never to one.

  /// Throws InputError naming `key`.
  static Url parse(std::string_view text, std::string_view key);

  /// As the Host header has it.
  std::string authority() const;
};

std::string percent_encoded(std::string_view text);

}  // namespace indaba::feeds
