#include "store/backup.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <memory>

#include <fmt/core.h>
#include <sqlite3.h>

#include "base/error.hpp"
#include "store/folder_lock.hpp"
#include "store/journal.hpp"
#include "store/results.hpp"
#include "store/unfinished_output.hpp"

namespace indaba::store {
namespace {

namespace fs = std::filesystem;

/// The results come first, so that the journal's copy holds every event that they come from.
constexpr std::array kStores{kResultsFile, kJournalFile};

void copy_store(const fs::path& from, const fs::path& to) {
  constexpr int kWaitForWriterMs = 10'000;
  sqlite3* opened = nullptr;
  int code = sqlite3_open_v2(fs::absolute(from).c_str(), &opened, SQLITE_OPEN_READONLY, nullptr);
  const std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle(opened, sqlite3_close);
  sqlite3_busy_timeout(opened, kWaitForWriterMs);
  const std::unique_ptr<char, void (*)(void*)> sql(
      sqlite3_mprintf("VACUUM INTO %Q", fs::absolute(to).c_str()), sqlite3_free);
  if (code == SQLITE_OK) code = sqlite3_exec(opened, sql.get(), nullptr, nullptr, nullptr);
  if (code == SQLITE_OK) return;
  const auto message = fmt::format("cannot back up {}: {}", from.string(), sqlite3_errmsg(opened));
  if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB) throw InputError(message);
  throw std::runtime_error(message);
}

void flush_to_disk(const fs::path& path) {
  const int descriptor = ::open(path.c_str(), O_RDONLY | O_CLOEXEC);
  const int error = descriptor >= 0 && ::fsync(descriptor) == 0 ? 0 : errno;
  if (descriptor >= 0) ::close(descriptor);
  if (error != 0) throw std::system_error(error, std::generic_category(), "cannot write " + path.string());
}

/// As `2025-03-03T221500Z`, which sorts by time and suits any file system.
std::string backup_name(market::Timestamp time) {
  std::string name = market::format_time(time, {}).substr(0, 19) + 'Z';
  std::erase(name, ':');
  return name;
}

std::optional<market::Timestamp> backup_time(const fs::path& folder) {
  std::string name = folder.filename().string();
  if (name.size() != backup_name({}).size()) return std::nullopt;
  return market::parse_time(name.insert(15, ":").insert(13, ":"));
}

bool is_backup(const fs::path& folder) {
  if (!backup_time(folder) || !is_directory(folder)) return false;
  // One that a service has since been run on has other files too.
  return std::ranges::all_of(fs::directory_iterator{folder}, [](const fs::directory_entry& entry) {
    return std::ranges::find(kStores, entry.path().filename().string()) != kStores.end();
  });
}

}  // namespace

Backup back_up(const fs::path& state, const fs::path& out, market::Timestamp now) {
  Backup backup;
  std::ranges::copy_if(kStores, std::back_inserter(backup.files),
                       [&state](const char* name) { return exists(state / name); });
  if (backup.files.empty()) {
    throw InputError(fmt::format("{} has no {} or {}; is it the services' --state?", state.string(),
                                 kJournalFile, kResultsFile));
  }
  const FolderLock lock(out, "backup");
  const fs::path stage = out / ".unfinished";
  UnfinishedOutput unfinished([&stage] {
    std::error_code ignored;
    fs::remove_all(stage, ignored);
  });
  fs::remove_all(stage);  // Left by a backup that was killed.
  fs::create_directory(stage);
  for (const auto& name : backup.files) {
    copy_store(state / name, stage / name);
    flush_to_disk(stage / name);
    backup.bytes += file_size(stage / name);
  }
  flush_to_disk(stage);
  // Its name must sort after the others', even within one second or after the clock was set back.
  for (const auto& other : fs::directory_iterator{out}) {
    if (const auto time = backup_time(other.path())) now = std::max(now, *time + std::chrono::seconds{1});
  }
  backup.folder = out / backup_name(now);
  unfinished.publish([&] { fs::rename(stage, backup.folder); });
  flush_to_disk(out);
  return backup;
}

std::size_t prune_backups(const fs::path& out, std::size_t kept) {
  std::vector<fs::path> old;
  std::copy_if(fs::directory_iterator{out}, {}, std::back_inserter(old), is_backup);
  std::ranges::sort(old);
  old.resize(old.size() - std::min(kept, old.size()));
  for (const auto& folder : old) {
    const Uninterrupted whole = uninterrupted();
    fs::remove_all(folder);
  }
  return old.size();
}

}  // namespace indaba::store
