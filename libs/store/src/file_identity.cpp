#include "store/file_identity.hpp"

#include <fcntl.h>
#include <sys/stat.h>

#include <optional>
#include <utility>

#include <fmt/core.h>

#include "base/error.hpp"

namespace indaba::store {
namespace {

using Status = struct statx;

std::optional<Status> status_of(const std::filesystem::path& path, unsigned wanted) {
  Status file{};
  return ::statx(AT_FDCWD, path.c_str(), 0, wanted, &file) == 0 ? std::optional{file} : std::nullopt;
}

std::pair<std::uint64_t, std::uint64_t> device_and_inode_of(const Status& file) {
  return {std::uint64_t{file.stx_dev_major} << 32 | file.stx_dev_minor, file.stx_ino};
}

std::pair<std::uint64_t, std::int64_t> size_and_time_of(const Status& file) {
  return {file.stx_size, file.stx_mtime.tv_sec * 1'000'000'000 + file.stx_mtime.tv_nsec};
}

}  // namespace

FileIdentity::FileIdentity(std::filesystem::path path) : path_(std::move(path)) {
  const auto file = status_of(path_, STATX_INO | STATX_SIZE | STATX_MTIME).value_or(Status{});
  device_and_inode_ = device_and_inode_of(file);
  size_and_time_ = size_and_time_of(file);
}

void FileIdentity::require_in_place() const {
  // Asking for the time as well would have Linux log a new one at the file's next write, which is slow.
  const auto file = status_of(path_, STATX_INO);
  if (!file) fail_as_lost(path_, "deleted or moved");
  if (device_and_inode_of(*file) != device_and_inode_) fail_as_lost(path_, "replaced");
}

bool FileIdentity::was_written() {
  const auto now = size_and_time_of(status_of(path_, STATX_SIZE | STATX_MTIME).value_or(Status{}));
  return std::exchange(size_and_time_, now) != now;
}

void fail_as_lost(const std::filesystem::path& file, std::string_view what) {
  throw InputError(fmt::format(
      "{} was {} while it was in use, so nothing more can be stored; with both services stopped, put the two "
      "files of one backup into an empty state folder",
      file.string(), what));
}

}  // namespace indaba::store
