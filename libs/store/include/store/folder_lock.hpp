#pragma once

#include <filesystem>
#include <string>

namespace indaba::store {

/// Keeps a second copy of a service out of a folder, which it makes if need be. It ends with the process,
/// however that ends.
class FolderLock {
 public:
  /// Throws InputError if `holder` is already at work there.
  FolderLock(const std::filesystem::path& folder, const std::string& holder);
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;
  ~FolderLock();

  const std::filesystem::path& file() const { return file_; }

 private:
  std::filesystem::path file_;
  int descriptor_ = -1;
};

}  // namespace indaba::store
