#pragma once

#include <filesystem>
#include <span>
#include <string>
#include <vector>

namespace indaba::files {

/// `NPN.JO` for `NPN.JO.csv.gz`.
std::string name_without_extensions(const std::filesystem::path& path);

/// The path itself, or a folder's data files in order of name, but for those in `others`. What else the
/// folder holds goes into `warnings`.
std::vector<std::filesystem::path> data_files_at(const std::filesystem::path& path,
                                                 std::span<const std::filesystem::path> others,
                                                 std::vector<std::string>& warnings);

}  // namespace indaba::files
