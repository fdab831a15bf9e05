#include "text/line_reader.hpp"

#include <fmt/core.h>

#include "files/limits.hpp"

namespace indaba::files {

/// Reads on until the buffer holds a whole line, and moves to that.
bool LineReader::refill() {
  buffer_.resize(size_);
  buffer_.erase(0, position_);
  size_ = position_ = 0;
  for (std::size_t length = std::string::npos; length == std::string::npos;) {
    const std::size_t searched = buffer_.size();
    if (!text_.append_to(buffer_)) {
      if (buffer_.empty()) return false;
      buffer_ += '\n';
    }
    length = buffer_.find('\n', searched);
    if (std::min(length, buffer_.size()) > kMaxLineBytes) {
      file_->fail(number_ + 1,
                  fmt::format("the line is longer than the limit of {} MiB", kMaxLineBytes >> 20));
    }
  }
  buffer_has_quotes_ = buffer_.find('"') != std::string::npos;
  size_ = buffer_.size();
  buffer_.append(kPaddingBytes, '\0');
  return next();
}

}  // namespace indaba::files
