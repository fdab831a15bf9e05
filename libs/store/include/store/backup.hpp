#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "market/time.hpp"

namespace indaba::store {

struct Backup {
  std::filesystem::path folder;
  std::vector<std::string> files;
  std::uintmax_t bytes = 0;
};

/// Copies a state folder's stores, whose services may be running, into a new folder under `out` that is named
/// for `now`. That appears whole and on the disk, or not at all, and is itself a state folder.
Backup back_up(const std::filesystem::path& state, const std::filesystem::path& out, market::Timestamp now);

/// Deletes all but the `kept` newest backups under `out`, and nothing else. Returns how many went.
std::size_t prune_backups(const std::filesystem::path& out, std::size_t kept);

}  // namespace indaba::store
