#pragma once

#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "store/file_identity.hpp"

struct sqlite3;
struct sqlite3_stmt;

namespace indaba::store {

class Database;

struct Blob {
  std::string_view bytes;
};

/// One run of a prepared statement.
class Query {
 public:
  /// Text and blobs are copied.
  template <class... Values>
  Query(Database& database, sqlite3_stmt* statement, const Values&... values)
      : database_(&database), statement_(statement) {
    (bind(values), ...);
  }
  Query(const Query&) = delete;
  Query& operator=(const Query&) = delete;
  ~Query();

  /// False after the last row.
  bool next();
  // Each reads the row's next column. Text is valid until the next row.
  std::int64_t whole();
  double number();
  std::string_view text();

 private:
  void bind(std::integral auto value) { bind_whole(static_cast<std::int64_t>(value)); }
  void bind(double value);
  void bind(std::string_view text);
  void bind(Blob blob);
  void bind_whole(std::int64_t value);

  Database* database_;
  sqlite3_stmt* statement_;
  int bound_ = 0;
  int column_ = 0;
};

/// What kind of file a database is.
struct Format {
  const char* name;
  int application_id;
  /// The statements that make version 1, with a table meta(key, value), and then those that make each later
  /// version from the one before. A new file is made by all of them, so it is just like one that was
  /// migrated.
  std::span<const char* const> versions;
  const char* remedy;  ///< What to do if it is damaged.
};

/// An SQLite file of one format. A wrong, newer or damaged file throws InputError; a failure to write throws
/// std::runtime_error. What is not committed on destruction is lost.
class Database {
 public:
  enum class Mode {
    durable,    ///< A commit survives a power cut, and others may read meanwhile.
    scratch,    ///< For a file that is thrown away if the program fails.
    read_only,  ///< Sees the file as it was on opening.
  };

  Database(std::filesystem::path file, const Format& format, Mode mode);
  ~Database();

  const std::filesystem::path& file() const { return file_; }
  /// The latest, unless it is only being read: an older file is then left as it is.
  int version() const { return version_; }

  /// `sql` must be a literal: it is prepared once, and known by its address.
  template <class... Values>
  Query query(const char* sql, const Values&... values) {
    return Query(*this, prepared(sql), values...);
  }
  /// Like query, within a transaction that it starts if need be.
  template <class... Values>
  void write(const char* sql, const Values&... values) {
    begin();
    query(sql, values...).next();
  }
  /// A durable one then throws InputError if its files are no longer those that it opened.
  void commit();

  std::optional<std::string> meta(std::string_view key);
  void set_meta(std::string_view key, std::string_view value);

  [[noreturn]] void fail_as_damaged(std::string_view cause) const;

 private:
  friend class Query;

  void open(Mode mode);
  void bring_up_to_date();
  void check_integrity();
  bool was_written();
  void require_same_as_on_disk();
  void begin();
  void execute(const std::string& sql);
  sqlite3_stmt* prepared(const char* sql);
  [[noreturn]] void fail(int code) const;

  std::filesystem::path file_;
  Format format_;
  int version_ = 0;
  std::vector<FileIdentity> files_;  // A durable one's, and its log.
  bool written_by_another_ = false;
  std::unique_ptr<sqlite3, int (*)(sqlite3*)> handle_;
  std::map<const char*, std::unique_ptr<sqlite3_stmt, int (*)(sqlite3_stmt*)>> statements_;
};

}  // namespace indaba::store
