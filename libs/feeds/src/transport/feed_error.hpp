#pragma once

#include <chrono>
#include <cstdint>
#include <stdexcept>
#include <string>

namespace indaba::feeds {

/// A failure to get data from a vendor. A vendor may echo a key, so the message never quotes the vendor or
/// a request.
class FeedError : public std::runtime_error {
 public:
  enum class Kind : std::uint8_t {
    passing,         ///< A lost connection, an error page, a garbled reply.
    throttled,       ///< The whole feed must pause.
    refused,         ///< It will not work until someone mends a key, a plan or a certificate.
    unknown_symbol,  ///< Only this stock.
  };

  FeedError(Kind why, const std::string& message, std::chrono::seconds wait = {})
      : std::runtime_error(message), kind(why), retry_after(wait) {}

  /// The vendor answered, and will not give this.
  bool is_denial() const { return kind == Kind::refused || kind == Kind::unknown_symbol; }

  Kind kind;
  std::chrono::seconds retry_after;  ///< As the vendor asks; 0 if it does not.
};

}  // namespace indaba::feeds
