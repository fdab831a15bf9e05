#pragma once

#include <memory>
#include <string>

#include "text/byte_stream.hpp"

namespace indaba::files {

/// A file's text, with no byte-order mark and with \n for every kind of line end. UTF-16 and UTF-32 become
/// UTF-8; other encodings agree with it on digits and Latin letters, and pass as they are. A file that is
/// not text throws InputError.
class TextStream {
 public:
  TextStream(const InputFile& file, Hashing hashing);

  /// Appends some more text, or perhaps none; returns false at the end.
  bool append_to(std::string& out);

  const ByteStream& bytes() const { return bytes_; }

 private:
  void recognise_encoding();
  void convert_into(std::string& out);
  void unify_line_ends(std::string& text, std::size_t start);

  const InputFile* file_;
  ByteStream bytes_;
  std::string pending_;  // Read, but not yet handed on.
  std::unique_ptr<void, int (*)(void*)> converter_;
  bool after_carriage_return_ = false;
};

}  // namespace indaba::files
