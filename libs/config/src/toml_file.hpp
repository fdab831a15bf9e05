#pragma once

#include <filesystem>
#include <string>
#include <utility>
#include <vector>

#include <toml++/toml.h>

#include "schema.hpp"

namespace indaba::config {

/// Both throw InputError naming the file and the line.
toml::table parse_toml(std::string_view text, const std::string& origin);
toml::table read_toml(const std::filesystem::path& file);

/// As `case.toml:12`.
std::string place_of(const toml::node& node);

/// A table's entries as the file orders them, which toml++ does not.
std::vector<std::pair<std::string, const toml::node*>> in_file_order(const toml::table& table);

/// A date becomes text. Empty for a kind of value that no key takes.
Value to_value(const toml::node& node);

}  // namespace indaba::config
