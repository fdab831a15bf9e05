#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

namespace indaba::analysis {

/// Walks the rows of a file that Indaba wrote and that has no quoted cells. It infers nothing: whatever is
/// not as written throws InputError naming the line.
class OwnCsv {
 public:
  explicit OwnCsv(const std::filesystem::path& path);
  OwnCsv(const OwnCsv&) = delete;
  OwnCsv& operator=(const OwnCsv&) = delete;

  /// Moves to the next row, if there is one.
  bool next();

  std::string_view text(std::string_view column) const;
  double number(std::string_view column) const;
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  std::string path_;
  std::string content_;
  std::string_view rest_;
  std::size_t line_ = 0;
  std::vector<std::string_view> header_;
  std::vector<std::string_view> cells_;
};

}  // namespace indaba::analysis
