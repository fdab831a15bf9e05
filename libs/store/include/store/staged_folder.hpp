#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "store/folder_lock.hpp"
#include "store/unfinished_output.hpp"

namespace indaba::store {

/// Files that appear in a folder only once all are written. Until `publish`, whatever the folder held is
/// untouched; without it, nothing is left behind, even after SIGTERM. Other files in the folder are left
/// alone.
class StagedFolder {
 public:
  explicit StagedFolder(const std::filesystem::path& folder);

  /// Where to write a file meanwhile.
  std::filesystem::path operator/(const std::string& name) const { return stage_ / name; }

  /// `marker` is the file that says the folder is complete: the old one goes first, and the new one comes
  /// last.
  void publish(const std::string& marker, const std::vector<std::string>& outdated = {});

 private:
  void discard() const;
  void move_into_place(const std::string& marker, const std::vector<std::string>& outdated) const;

  std::filesystem::path folder_;
  bool existed_;
  FolderLock lock_;
  std::filesystem::path stage_;
  UnfinishedOutput unfinished_{[this] { discard(); }};
};

}  // namespace indaba::store
