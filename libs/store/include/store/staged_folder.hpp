#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "store/folder_lock.hpp"

namespace indaba::store {

/// Files that appear in a folder only once all are written. Until `publish`, whatever the folder held is
/// untouched; without it, nothing is left behind. Other files in the folder are left alone.
class StagedFolder {
 public:
  explicit StagedFolder(const std::filesystem::path& folder);
  ~StagedFolder();

  /// Where to write a file meanwhile.
  std::filesystem::path operator/(const std::string& name) const { return stage_ / name; }

  /// `marker` is the file that says the folder is complete: the old one goes first, and the new one comes
  /// last.
  void publish(const std::string& marker, const std::vector<std::string>& outdated = {});

 private:
  std::filesystem::path folder_;
  bool existed_;
  FolderLock lock_;
  std::filesystem::path stage_;
};

}  // namespace indaba::store
