#pragma once

#include <string>
#include <vector>

#include "config/config.hpp"
#include "support/files.hpp"

namespace indaba::test {

using Overrides = std::vector<std::string>;

struct Imported {
  std::string rows;  ///< Canonical CSV without its header, or else the InputError's message.
  std::string summary;
};

/// Reads a file or folder as `indaba import` does.
Imported import_path(const std::filesystem::path& path, const Overrides& overrides = {});
Imported import_text(const std::string& content, const Overrides& overrides = {},
                     const std::string& name = "NPN.csv");

/// Loading a calendar takes longer than most tests, so each is loaded once.
const market::Calendar& calendar_of(const config::Config& config);

std::string replaced(std::string text, const std::string& from, const std::string& to);
std::string gzipped(const std::string& text);

}  // namespace indaba::test
