#include "files/result_reader.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/core.h>

#include "text/row_reader.hpp"

namespace indaba::files {
namespace {

/// A file that was cut within its last number would otherwise read as another number.
void require_a_whole_last_line(const InputFile& file) {
  char last = '\n';
  if (file.size_bytes() > 0) file.read_at(file.size_bytes() - 1, {&last, 1});
  if (last == '\n') return;
  RowReader rows(file, ',', 1, Hashing::off);
  std::uint64_t line = 1;
  while (rows.next()) line = rows.line();
  file.fail(line, "the line is cut short");
}

}  // namespace

struct ResultReader::OpenFile {
  explicit OpenFile(const std::filesystem::path& path) : file(path), rows(file, ',', 1, Hashing::off) {}

  InputFile file;
  RowReader rows;
  std::vector<std::string> header;
};

ResultReader::ResultReader(const std::filesystem::path& path) : open_(std::make_unique<OpenFile>(path)) {
  auto& [file, rows, header] = *open_;
  require_a_whole_last_line(file);
  if (!rows.next()) file.fail("is empty");
  for (std::size_t column = 0; column < rows.size(); ++column) header.emplace_back(rows.cell(column));
}

ResultReader::~ResultReader() = default;

bool ResultReader::has_column(std::string_view column) const {
  return std::ranges::find(open_->header, column) != open_->header.end();
}

bool ResultReader::next() {
  if (!open_->rows.next()) return false;
  open_->rows.require_width(open_->header.size());
  return true;
}

std::string_view ResultReader::text(std::string_view column) const {
  const auto found = std::ranges::find(open_->header, column);
  if (found == open_->header.end()) open_->file.fail(fmt::format("has no column {}", column));
  return open_->rows.cell(found - open_->header.begin());
}

double ResultReader::number(std::string_view column) const {
  const auto cell = text(column);
  double value = 0;
  const auto [end, error] = std::from_chars(cell.begin(), cell.end(), value);
  if (error != std::errc{} || end != cell.end() || !std::isfinite(value)) {
    fail(fmt::format("{} is \"{:.40}\", not a finite number", column, cell));
  }
  return value;
}

void ResultReader::fail(std::string_view cause) const { open_->rows.fail(cause); }

}  // namespace indaba::files
