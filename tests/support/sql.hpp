#pragma once

#include <filesystem>
#include <stdexcept>
#include <string>

#include <sqlite3.h>

namespace indaba::test {

/// Runs plain SQL on a file, as a user would. Returns the last cell of the last row.
inline std::string sql(const std::filesystem::path& file, const std::string& statements) {
  sqlite3* database = nullptr;
  sqlite3_open_v2(file.c_str(), &database, SQLITE_OPEN_READWRITE, nullptr);
  sqlite3_busy_timeout(database, 10'000);
  std::string cell;
  const auto keep_last = [](void* out, int count, char** cells, char**) {
    *static_cast<std::string*>(out) = cells[count - 1] != nullptr ? cells[count - 1] : "";
    return 0;
  };
  const bool failed = sqlite3_exec(database, statements.c_str(), keep_last, &cell, nullptr) != SQLITE_OK;
  const std::string error = sqlite3_errmsg(database);
  sqlite3_close(database);
  if (failed) throw std::runtime_error(error);
  return cell;
}

}  // namespace indaba::test
