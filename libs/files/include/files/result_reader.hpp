#pragma once

#include <filesystem>
#include <memory>
#include <string_view>

namespace indaba::files {

/// Walks the rows of a CSV file that Indaba wrote. It infers nothing: whatever is not as written throws
/// InputError naming the line.
class ResultReader {
 public:
  explicit ResultReader(const std::filesystem::path& path);
  ~ResultReader();

  bool has_column(std::string_view column) const;
  /// Moves to the next row, if there is one.
  bool next();

  /// Valid until the next row.
  std::string_view text(std::string_view column) const;
  double number(std::string_view column) const;
  [[noreturn]] void fail(std::string_view cause) const;

 private:
  struct OpenFile;
  std::unique_ptr<OpenFile> open_;
};

}  // namespace indaba::files
