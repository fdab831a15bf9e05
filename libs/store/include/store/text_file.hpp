#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>

namespace indaba::store {

/// A new file, written through a buffer that callers append to. Any failure to write throws.
class TextFile {
 public:
  explicit TextFile(std::filesystem::path path);

  /// The text not yet written. It is valid until the next call.
  std::string& buffer() {
    if (buffer_.size() >= kFlushBytes) flush();
    return buffer_;
  }
  /// Without it, the end of the file is lost.
  void close();

 private:
  static constexpr std::size_t kFlushBytes = 64 << 10;

  void flush();
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::unique_ptr<std::FILE, int (*)(std::FILE*)> file_;
  std::string buffer_;
};

}  // namespace indaba::store
