#pragma once

#include <cstring>
#include <string>
#include <string_view>

#include "text/text_stream.hpp"

namespace indaba::files {

/// A file's lines, in constant memory. The file must outlive the reader.
class LineReader {
 public:
  /// So many bytes after any line may be read, which lets callers work a block at a time.
  static constexpr std::size_t kPaddingBytes = 64;

  LineReader(const InputFile& file, Hashing hashing) : file_(&file), text_(file, hashing) {}

  bool next() {
    const char* const start = buffer_.data() + position_;
    const auto* const end = static_cast<const char*>(std::memchr(start, '\n', size_ - position_));
    if (end == nullptr) return refill();
    line_ = {start, end};
    position_ += line_.size() + 1;
    ++number_;
    return true;
  }

  /// Without its line end, and valid until the next.
  std::string_view line() const { return line_; }
  /// From 1.
  std::uint64_t number() const { return number_; }
  bool line_has_quotes() const { return buffer_has_quotes_ && line_.find('"') != std::string_view::npos; }
  const ByteStream& bytes() const { return text_.bytes(); }

 private:
  bool refill();

  const InputFile* file_;
  TextStream text_;
  std::string buffer_;
  std::size_t size_ = 0;  // Of the buffer, without its padding.
  std::size_t position_ = 0;
  std::string_view line_;
  std::uint64_t number_ = 0;
  bool buffer_has_quotes_ = false;
};

}  // namespace indaba::files
