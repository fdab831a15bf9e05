#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "text/cell.hpp"
#include "text/line_reader.hpp"

namespace indaba::files {

/// The separator of a file with one column: no line holds it.
inline constexpr char kNoSeparator = '\n';

/// Whether a line is a comment, or the fence around text that was copied from Markdown.
bool is_remark(std::string_view line);

/// A file's rows of cells, without blank rows and remarks. A row is split only as far as it is looked at.
class RowReader {
 public:
  /// A space as the separator stands for any run of spaces. Lines before `first_line` are passed over.
  RowReader(const InputFile& file, char separator, std::uint64_t first_line, Hashing hashing);

  bool next();

  /// Unquoted and trimmed; empty past the row's end. Valid until the next row.
  std::string_view cell(std::size_t column) {
    if (column >= cells_.size()) split_through(column);
    return column < cells_.size() ? cells_[column] : std::string_view{};
  }
  std::size_t size();
  /// Throws unless the row has `columns` cells, not counting empty ones after those.
  void require_width(std::size_t columns);

  /// Where the row starts.
  std::uint64_t line() const { return line_; }
  [[noreturn]] void fail(std::string_view cause) const { file_->fail(line_, cause); }
  const ByteStream& bytes() const { return lines_.bytes(); }

 private:
  void split_through(std::size_t column);
  void split_quoted(std::string_view line);
  void unquote(std::string_view& rest);
  void refuse_too_many(std::size_t cells) const;
  bool is_blank();

  const InputFile* file_;
  LineReader lines_;
  char separator_;
  std::uint64_t first_line_;
  std::uint64_t line_ = 0;

  std::vector<std::string_view> cells_;
  std::string_view unsplit_;
  bool fully_split_ = true;
  std::string unquoted_;  // The cells of a row with quotes, end to end.
  std::vector<std::size_t> unquoted_ends_;
};

}  // namespace indaba::files
