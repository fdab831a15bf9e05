#include "store/file_identity.hpp"

#include <sys/stat.h>

#include <utility>

#include <fmt/core.h>

#include "base/error.hpp"

namespace indaba::store {

FileIdentity::FileIdentity(std::filesystem::path path)
    : path_(std::move(path)), known_(facts_now().value_or(Facts{})) {}

std::optional<FileIdentity::Facts> FileIdentity::facts_now() const {
  struct stat file{};
  if (::stat(path_.c_str(), &file) != 0) return std::nullopt;
  return Facts{{file.st_dev, file.st_ino},
               {file.st_size, file.st_mtim.tv_sec * 1'000'000'000 + file.st_mtim.tv_nsec}};
}

FileIdentity::Facts FileIdentity::facts_if_in_place() const {
  const auto now = facts_now();
  if (!now) fail_as_lost(path_, "deleted or moved");
  if (now->device_and_inode != known_.device_and_inode) fail_as_lost(path_, "replaced");
  return *now;
}

bool FileIdentity::was_written() {
  const auto now = facts_if_in_place().size_and_time;
  return std::exchange(known_.size_and_time, now) != now;
}

void fail_as_lost(const std::filesystem::path& file, std::string_view what) {
  throw InputError(fmt::format(
      "{} was {} while it was in use, so nothing more can be stored; with both services stopped, put the two "
      "files of one backup into an empty state folder",
      file.string(), what));
}

}  // namespace indaba::store
