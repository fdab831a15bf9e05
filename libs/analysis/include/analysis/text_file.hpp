#pragma once

#include <filesystem>
#include <string>
#include <string_view>

namespace indaba::analysis {

/// Throws InputError if the file cannot be read.
std::string read_text(const std::filesystem::path& path);

/// Readers see the old file or the new one, never a part, even if several processes write at once.
void replace_file(const std::filesystem::path& path, std::string_view content);

/// Makes the folder if need be. Throws InputError unless files can be written in it.
void make_output_folder(const std::filesystem::path& folder);

}  // namespace indaba::analysis
