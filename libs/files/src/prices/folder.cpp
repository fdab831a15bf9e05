#include "prices/folder.hpp"

#include <array>
#include <set>

#include <fmt/core.h>

#include "base/error.hpp"
#include "files/limits.hpp"
#include "text/cell.hpp"

namespace indaba::files {
namespace {

namespace fs = std::filesystem;

constexpr auto kTextExtensions =
    std::to_array<std::string_view>({".csv", ".tsv", ".txt", ".mst", ".prn", ".dat", ".asc", ".gz"});
constexpr auto kBinaryExtensions =
    std::to_array<std::string_view>({".xlsx", ".xls", ".xlsm", ".xlsb", ".ods", ".parquet"});

bool has_extension(const fs::path& path, std::span<const std::string_view> extensions) {
  return is_one_of(lower_case(path.extension().native()), extensions);
}

/// Hidden files, Excel's locks and the folder's own description.
bool is_clutter(const fs::path& path) {
  const std::string name = lower_case(path.filename().native());
  return name.starts_with('.') || name.starts_with("~$") || name.starts_with("readme") ||
         name.starts_with("licen") || name.ends_with(".toml");
}

std::vector<fs::path> entries_of(const fs::path& folder) {
  std::vector<fs::path> entries;
  std::error_code error;
  for (fs::directory_iterator entry{folder, error}, end; !error && entry != end; entry.increment(error)) {
    entries.push_back(entry->path());
    if (entries.size() > kMaxFilesInFolder) {
      throw InputError(
          fmt::format("{}: holds more files than the limit of {}", folder.native(), kMaxFilesInFolder));
    }
  }
  if (error) throw InputError(fmt::format("{}: cannot be listed: {}", folder.native(), error.message()));
  std::ranges::sort(entries);
  return entries;
}

}  // namespace

std::string name_without_extensions(const fs::path& path) {
  fs::path name = path.filename();
  while (has_extension(name, kTextExtensions)) name = name.stem();
  return name.native();
}

std::vector<fs::path> data_files_at(const fs::path& path, std::span<const fs::path> others,
                                    std::vector<std::string>& warnings) {
  std::error_code ignored;
  if (!fs::is_directory(path, ignored)) return {path};

  std::vector<fs::path> files;
  std::vector<fs::path> unread;
  std::set<std::string> names;
  for (const auto& entry : entries_of(path)) {
    const auto is_entry = [&](const fs::path& other) { return fs::equivalent(entry, other, ignored); };
    if (is_clutter(entry) || std::ranges::any_of(others, is_entry)) continue;
    const bool is_data = has_extension(entry, kTextExtensions) && !fs::is_directory(entry, ignored);
    (is_data ? files : unread).push_back(entry);
    if (is_data) names.insert(name_without_extensions(entry));
  }
  for (const auto& entry : unread) {
    if (has_extension(entry, kBinaryExtensions) && !names.contains(entry.stem().native())) {
      throw InputError(fmt::format("{}: is a workbook or other binary file; save it as CSV", entry.native()));
    }
  }
  if (files.empty())
    throw InputError(fmt::format("{}: the folder holds no CSV or text files", path.native()));
  if (!unread.empty()) {
    warnings.push_back(fmt::format("{}: entries that are not CSV or text files were not read: {} (first {})",
                                   path.native(), unread.size(), unread.front().filename().native()));
  }
  return files;
}

}  // namespace indaba::files
