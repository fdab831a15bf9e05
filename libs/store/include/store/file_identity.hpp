#pragma once

#include <cstdint>
#include <filesystem>
#include <utility>

namespace indaba::store {

/// Remembers which file a path leads to. A process can write on to a file that has been deleted or replaced,
/// and all that it writes is then lost.
class FileIdentity {
 public:
  explicit FileIdentity(std::filesystem::path path);

  /// Throws InputError if the path no longer leads to that file.
  void require_in_place() const;
  /// Whether its size or time has changed since the last call.
  bool was_written();

 private:
  std::filesystem::path path_;
  std::pair<std::uint64_t, std::uint64_t> device_and_inode_;
  std::pair<std::uint64_t, std::int64_t> size_and_time_;
};

/// Throws InputError, which says that `what` happened to a running service's file.
[[noreturn]] void fail_as_lost(const std::filesystem::path& file, std::string_view what);

}  // namespace indaba::store
