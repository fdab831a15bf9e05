#pragma once

#include <filesystem>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace indaba::test {

/// A new folder, removed with all it holds on destruction.
class TempDir {
 public:
  TempDir();
  TempDir(const TempDir&) = delete;
  TempDir& operator=(const TempDir&) = delete;
  ~TempDir();

  const std::filesystem::path& path() const { return path_; }
  std::filesystem::path operator/(const std::string& name) const { return path_ / name; }
  /// Makes any folders in `name`, and returns the file's path.
  std::filesystem::path write(const std::string& name, const std::string& content) const;

 private:
  std::filesystem::path path_;
};

/// Throws if the file cannot be opened.
std::string read_file(const std::filesystem::path& path);

/// A CSV file with a header and no quoting, one map a row.
using CsvRow = std::map<std::string, std::string>;
std::vector<CsvRow> read_csv(const std::filesystem::path& path);

std::filesystem::path source_file(const std::string& name);
std::filesystem::path program_file(const std::string& name);

/// A file of the real market data, which its vendors' terms keep out of the repository. It is looked for
/// under $INDABA_MARKET_DATA. Tests skip without it.
std::optional<std::filesystem::path> outside_file(const std::string& name);

}  // namespace indaba::test
