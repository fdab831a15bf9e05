#include "text/line_reader.hpp"

#include <fmt/core.h>

#include "files/limits.hpp"

namespace indaba::files {

std::optional<std::string_view> LineReader::refill_and_next() {
  buffer_.erase(0, position_);
  position_ = 0;
  std::size_t length = std::string::npos;
  while (length == std::string::npos) {
    const std::size_t searched = buffer_.size();
    if (!text_.append_to(buffer_)) {
      if (buffer_.empty()) return std::nullopt;
      buffer_ += '\n';
    }
    length = buffer_.find('\n', searched);
    if (std::min(length, buffer_.size()) > kMaxLineBytes) {
      file_->fail(number_ + 1,
                  fmt::format("the line is longer than the limit of {} MiB", kMaxLineBytes >> 20));
    }
  }
  buffer_has_quotes_ = buffer_.find('"') != std::string::npos;
  position_ = length + 1;
  ++number_;
  return std::string_view{buffer_}.substr(0, length);
}

}  // namespace indaba::files
