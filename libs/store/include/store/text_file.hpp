#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>
#include <string_view>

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

/// Throws InputError if the file cannot be read.
std::string read_text(const std::filesystem::path& path);

/// Readers see the old file or the new one, never a part, even if several processes write at once.
void replace_file(const std::filesystem::path& path, std::string_view content);

/// Makes the folder if need be. Throws InputError unless files can be written in it.
void make_output_folder(const std::filesystem::path& folder);

}  // namespace indaba::store
