#pragma once

#include <map>
#include <optional>
#include <string>

#include "market/time.hpp"

namespace indaba::feeds {

using Headers = std::map<std::string, std::string>;

struct HttpReply {
  long status = 0;
  Headers headers;  ///< With names in lower case.
  std::string body;

  void add_header(std::string name, std::string_view value);
  /// Empty unless the header is there, and is a whole number from 0 up.
  std::optional<std::int64_t> whole_header(const std::string& name) const;
  /// What Retry-After asks for, in seconds or as a date: 0 without it, and a day at most.
  std::chrono::seconds retry_after(market::Timestamp now) const;
};

}  // namespace indaba::feeds
