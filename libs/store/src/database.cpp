#include "database.hpp"

#include <utility>

#include <fmt/core.h>
#include <sqlite3.h>

#include "base/error.hpp"

namespace indaba::store {
namespace {

constexpr int kBusyTimeoutMs = 10'000;

std::int64_t only_value(Query query) { return query.next() ? query.whole() : 0; }

/// A null pointer would bind NULL.
const char* data_of(std::string_view bytes) { return bytes.empty() ? "" : bytes.data(); }

}  // namespace

Query::~Query() { sqlite3_reset(statement_); }

bool Query::next() {
  column_ = 0;
  const int code = sqlite3_step(statement_);
  if (code != SQLITE_ROW && code != SQLITE_DONE) database_->fail(code);
  return code == SQLITE_ROW;
}

std::int64_t Query::whole() { return sqlite3_column_int64(statement_, column_++); }

double Query::number() { return sqlite3_column_double(statement_, column_++); }

std::string_view Query::text() {
  const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement_, column_));
  return {bytes, static_cast<std::size_t>(sqlite3_column_bytes(statement_, column_++))};
}

void Query::bind_whole(std::int64_t value) { sqlite3_bind_int64(statement_, ++bound_, value); }

void Query::bind(double value) { sqlite3_bind_double(statement_, ++bound_, value); }

void Query::bind(std::string_view text) {
  const int code =
      sqlite3_bind_text64(statement_, ++bound_, data_of(text), text.size(), SQLITE_TRANSIENT, SQLITE_UTF8);
  if (code != SQLITE_OK) database_->fail(code);
}

void Query::bind(Blob blob) {
  const int code =
      sqlite3_bind_blob64(statement_, ++bound_, data_of(blob.bytes), blob.bytes.size(), SQLITE_TRANSIENT);
  if (code != SQLITE_OK) database_->fail(code);
}

Database::Database(std::filesystem::path file, const Format& format, Mode mode)
    : file_(std::move(file)), format_(format), handle_(nullptr, sqlite3_close) {
  open(mode);
  const bool is_new = only_value(query("SELECT count(*) FROM sqlite_schema")) == 0;
  if (is_new && mode == Mode::read_only) fail_as_damaged("it is empty");
  if (!is_new && only_value(query("PRAGMA application_id")) != format.application_id) {
    throw InputError(fmt::format("{} is not Indaba's {}; use another folder", file_.string(), format.name));
  }
  version_ = static_cast<int>(only_value(query("PRAGMA user_version")));
  if (!is_new && version_ < 1) fail_as_damaged("it has no format version");
  if (version_ > std::ssize(format.versions)) {
    throw InputError(fmt::format("{} has format version {}, and this program reads up to {}; upgrade Indaba",
                                 file_.string(), version_, format.versions.size()));
  }
  if (mode == Mode::durable) {
    execute("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 67108864");
  } else if (mode == Mode::scratch) {
    execute(
        "PRAGMA page_size = 65536; PRAGMA cache_size = 10; PRAGMA journal_mode = OFF; PRAGMA synchronous = "
        "OFF");
  }
  if (!is_new && mode == Mode::durable) check_integrity();
  if (mode != Mode::read_only) bring_up_to_date();
  if (mode != Mode::durable) return;
  files_.emplace_back(file_);
  files_.emplace_back(std::filesystem::canonical(file_).string() + "-wal");
}

Database::~Database() = default;

void Database::open(Mode mode) {
  if (mode == Mode::read_only && !std::filesystem::exists(file_))
    throw InputError(file_.string() + " does not exist");
  const int access =
      mode == Mode::read_only ? SQLITE_OPEN_READONLY : SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE;
  sqlite3* handle = nullptr;
  const int code = sqlite3_open_v2(std::filesystem::absolute(file_).c_str(), &handle,
                                   access | SQLITE_OPEN_NOMUTEX, nullptr);
  handle_.reset(handle);
  if (code != SQLITE_OK) fail(code);
  // Those who may only read the folder cannot open a database whose -wal and -shm files are gone.
  int keep = 1;
  sqlite3_file_control(handle, "main", SQLITE_FCNTL_PERSIST_WAL, &keep);
  sqlite3_busy_timeout(handle, kBusyTimeoutMs);
  if (mode == Mode::read_only) begin();
}

void Database::bring_up_to_date() {
  if (version_ == std::ssize(format_.versions)) return;
  begin();
  for (; version_ < std::ssize(format_.versions); ++version_) execute(format_.versions[version_]);
  execute(
      fmt::format("PRAGMA application_id = {}; PRAGMA user_version = {}", format_.application_id, version_));
  commit();
}

void Database::check_integrity() {
  auto check = query("PRAGMA quick_check(1)");
  if (!check.next() || check.text() != "ok") fail_as_damaged("it fails SQLite's integrity check");
}

void Database::begin() {
  if (sqlite3_get_autocommit(handle_.get()) == 0) return;
  written_by_another_ |= was_written();
  query("BEGIN").next();
}

void Database::commit() {
  const bool writes = sqlite3_get_autocommit(handle_.get()) == 0;
  if (writes) query("COMMIT").next();
  for (const FileIdentity& file : files_) file.require_in_place();
  written_by_another_ |= was_written() && !writes;
  if (std::exchange(written_by_another_, false)) require_same_as_on_disk();
}

/// The log is not watched: a copy of it comes with one of the database, and watching would slow every commit.
bool Database::was_written() { return !files_.empty() && files_.front().was_written(); }

/// A user's SQL does no harm, but a copy made over the file does, and this connection's cache would hide it.
void Database::require_same_as_on_disk() {
  try {
    Database fresh(file_, format_, Mode::read_only);
    fresh.check_integrity();
    const char* const size = "PRAGMA page_count";
    if (only_value(fresh.query(size)) == only_value(query(size)) && fresh.meta("id") == meta("id")) return;
  } catch (const std::runtime_error&) {
    fail_as_lost(file_, "overwritten");
  }
  fail_as_lost(file_, "overwritten by another copy");
}

std::optional<std::string> Database::meta(std::string_view key) {
  auto row = query("SELECT value FROM meta WHERE key = ?", key);
  return row.next() ? std::optional<std::string>{row.text()} : std::nullopt;
}

void Database::set_meta(std::string_view key, std::string_view value) {
  write("REPLACE INTO meta VALUES (?, ?)", key, value);
}

void Database::execute(const std::string& sql) {
  const int code = sqlite3_exec(handle_.get(), sql.c_str(), nullptr, nullptr, nullptr);
  if (code != SQLITE_OK) fail(code);
}

sqlite3_stmt* Database::prepared(const char* sql) {
  if (const auto known = statements_.find(sql); known != statements_.end()) return known->second.get();
  sqlite3_stmt* statement = nullptr;
  const int code = sqlite3_prepare_v3(handle_.get(), sql, -1, SQLITE_PREPARE_PERSISTENT, &statement, nullptr);
  if (code != SQLITE_OK) fail(code);
  statements_.try_emplace(sql, statement, sqlite3_finalize);
  return statement;
}

void Database::fail(int code) const {
  const char* cause = sqlite3_errmsg(handle_.get());
  if (code == SQLITE_CORRUPT || code == SQLITE_NOTADB) fail_as_damaged(cause);
  if (code == SQLITE_FULL || code == SQLITE_IOERR) {
    throw std::runtime_error(fmt::format(
        "{}: {}; nothing that was stored is lost, so make room on the disk or mend it, and start again",
        file_.string(), cause));
  }
  throw std::runtime_error(fmt::format("{}: {}", file_.string(), cause));
}

void Database::fail_as_damaged(std::string_view cause) const {
  throw InputError(fmt::format("{} is damaged ({}); {}", file_.string(), cause, format_.remedy));
}

}  // namespace indaba::store
