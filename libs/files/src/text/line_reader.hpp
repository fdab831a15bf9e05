#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "text/text_stream.hpp"

namespace indaba::files {

/// A file's lines, in constant memory. The file must outlive the reader.
class LineReader {
 public:
  LineReader(const InputFile& file, Hashing hashing) : file_(&file), text_(file, hashing) {}

  /// Without its line end, and valid until the next call.
  std::optional<std::string_view> next() {
    const std::string_view unread = std::string_view{buffer_}.substr(position_);
    const std::size_t length = unread.find('\n');
    if (length == std::string_view::npos) return refill_and_next();
    position_ += length + 1;
    ++number_;
    return unread.substr(0, length);
  }

  /// Of the latest line, from 1.
  std::uint64_t number() const { return number_; }
  /// False if the latest line certainly holds no quotation mark.
  bool may_have_quotes() const { return buffer_has_quotes_; }
  const ByteStream& bytes() const { return text_.bytes(); }

 private:
  std::optional<std::string_view> refill_and_next();

  const InputFile* file_;
  TextStream text_;
  std::string buffer_;
  std::size_t position_ = 0;
  std::uint64_t number_ = 0;
  bool buffer_has_quotes_ = false;
};

}  // namespace indaba::files
