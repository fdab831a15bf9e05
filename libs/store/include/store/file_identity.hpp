#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace indaba::store {

/// Remembers which file a path leads to. A process can write on to a file that has been deleted or replaced,
/// and all that it writes is then lost.
class FileIdentity {
 public:
  explicit FileIdentity(std::filesystem::path path);

  /// Throws InputError if the path no longer leads to that file.
  void require_in_place() const { facts_if_in_place(); }
  /// Whether its size or time has changed since the last call. It too requires the file to be in place.
  bool was_written();

 private:
  struct Facts {
    std::pair<std::uint64_t, std::uint64_t> device_and_inode;
    std::pair<std::int64_t, std::int64_t> size_and_time;
  };

  std::optional<Facts> facts_now() const;
  Facts facts_if_in_place() const;

  std::filesystem::path path_;
  Facts known_;
};

/// Throws InputError, which says that `what` happened to a running service's file.
[[noreturn]] void fail_as_lost(const std::filesystem::path& file, std::string_view what);

}  // namespace indaba::store
