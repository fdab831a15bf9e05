#include "store/folder_lock.hpp"

#include <fcntl.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>

#include <fmt/core.h>

#include "base/error.hpp"

namespace indaba::store {

FolderLock::FolderLock(const std::filesystem::path& folder, const std::string& holder)
    : file_(folder / (holder + ".lock")) {
  std::error_code error;
  std::filesystem::create_directories(folder, error);
  if (error) throw InputError(fmt::format("cannot make the folder {}: {}", folder.string(), error.message()));
  descriptor_ = ::open(file_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0644);
  if (descriptor_ < 0)
    throw InputError(fmt::format("cannot write in {}: {}", folder.string(), std::strerror(errno)));
  if (::flock(descriptor_, LOCK_EX | LOCK_NB) == 0) return;
  ::close(descriptor_);
  throw InputError(fmt::format("another {} is running on {}; stop it first, or use another folder", holder,
                               folder.string()));
}

FolderLock::~FolderLock() { ::close(descriptor_); }

}  // namespace indaba::store
