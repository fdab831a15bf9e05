#pragma once

#include <string>
#include <vector>

#include "text/row_reader.hpp"

namespace indaba::files {

struct HeadRow {
  std::uint64_t line = 0;
  std::vector<std::string> cells;

  /// Empty past the row's end.
  std::string_view cell(std::size_t column) const {
    return column < cells.size() ? cells[column] : std::string_view{};
  }
  /// Up to the last cell that is not empty.
  std::size_t width() const;
};

/// A file of separated values. It must stay in place while any of its RowReaders is in use.
class Sheet {
 public:
  /// Finds the separator.
  explicit Sheet(InputFile file);

  const InputFile& file() const { return file_; }
  char separator() const { return separator_; }

  /// The first rows, enough to hold any titles and headers and some data. None if the file is empty.
  std::vector<HeadRow> head() const;
  /// For a message that no header was found: the limit, if the file goes on beyond its head.
  std::string limit_on_titles() const;
  RowReader rows_from(std::uint64_t line, Hashing hashing = Hashing::off) const {
    return {file_, separator_, line, hashing};
  }

 private:
  InputFile file_;
  char separator_ = ',';
  std::uint64_t first_line_ = 1;
};

/// Whether the row is a total or a note of the kind that exports put under their data.
bool is_footer(const RowReader& row);

}  // namespace indaba::files
