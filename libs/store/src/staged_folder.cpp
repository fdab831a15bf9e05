#include "store/staged_folder.hpp"

namespace indaba::store {

namespace fs = std::filesystem;

StagedFolder::StagedFolder(const fs::path& folder)
    : folder_(folder), existed_(fs::exists(folder)), lock_(folder, "indaba"), stage_(folder / ".unfinished") {
  fs::remove_all(stage_);  // Left by a run that was killed.
  fs::create_directory(stage_);
}

void StagedFolder::discard() const {
  std::error_code ignored;
  // Twice, since after a signal another thread may have been adding a file.
  for (int pass = 0; pass < 2; ++pass) fs::remove_all(stage_, ignored);
  fs::remove(lock_.file(), ignored);
  if (!existed_) fs::remove(folder_, ignored);  // Only if it is empty.
}

void StagedFolder::publish(const std::string& marker, const std::vector<std::string>& outdated) {
  unfinished_.publish([&] { move_into_place(marker, outdated); });
}

void StagedFolder::move_into_place(const std::string& marker,
                                   const std::vector<std::string>& outdated) const {
  fs::remove(folder_ / marker);
  for (const auto& name : outdated) fs::remove(folder_ / name);
  const std::vector<fs::path> staged(fs::directory_iterator{stage_}, {});
  for (const auto& file : staged) {
    if (file.filename() == marker) continue;
    // ext4 would write a file out at once if it were renamed over another.
    fs::remove(folder_ / file.filename());
    fs::rename(file, folder_ / file.filename());
  }
  fs::rename(stage_ / marker, folder_ / marker);
}

}  // namespace indaba::store
