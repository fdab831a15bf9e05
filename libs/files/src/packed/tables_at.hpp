#pragma once

// What a path of the user's stands for: a text file, a workbook's sheets, or a folder or zip archive of
// those. `book.xlsx#Prices` names one sheet. A path among the settings' `in_memory` stands for that text.

#include <filesystem>
#include <span>
#include <string>
#include <vector>

#include "config/data_settings.hpp"
#include "text/input_file.hpp"

namespace indaba::files {

/// `NPN.JO` for `NPN.JO.csv.gz`.
std::string name_without_extensions(const std::filesystem::path& path);

/// In order of name, and at least one, but not a folder's files that are in `others`. What else the path
/// holds goes into `warnings`.
std::vector<InputFile> tables_at(const std::filesystem::path& path, const config::DataSettings& settings,
                                 std::span<const std::filesystem::path> others,
                                 std::vector<std::string>& warnings);

/// Whether the path is there, and can be read more than once, as a pipe cannot.
bool is_stored(const std::filesystem::path& path, const config::DataSettings& settings);

/// For a reader of one table. Throws InputError if the path holds several.
InputFile only_table_at(const std::filesystem::path& path, const config::DataSettings& settings);

}  // namespace indaba::files
