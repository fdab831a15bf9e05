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

/// A file's rows of cells, without blank rows and remarks.
class RowReader {
 public:
  /// A space as the separator stands for any run of spaces. Lines before `first_line` are passed over.
  RowReader(const InputFile& file, char separator, std::uint64_t first_line, Hashing hashing);

  bool next();

  std::size_t size() const { return size_; }
  /// Unquoted and trimmed; empty past the row's end. It is valid until the next row, and unless it is empty
  /// has LineReader's padding after it.
  std::string_view cell(std::size_t column) const {
    if (column >= size_) return {};
    const std::string_view text{text_ + starts_[column], starts_[column + 1] - starts_[column] - 1};
    return is_plain_ ? text : trimmed(text);
  }
  /// Throws unless the row has `columns` cells, not counting empty ones after those.
  void require_width(std::size_t columns) const {
    if (size_ != columns) require_only_empty_cells_after(columns);
  }

  /// Where the row starts.
  std::uint64_t line() const { return line_; }
  [[noreturn]] void fail(std::string_view cause) const { file_->fail(line_, cause); }
  const ByteStream& bytes() const { return lines_.bytes(); }

 private:
  void split(std::string_view line);
  void split_quoted(std::string_view line);
  void unquote(std::string_view& rest);
  std::size_t width() const;
  void require_only_empty_cells_after(std::size_t columns) const;

  const InputFile* file_;
  LineReader lines_;
  char separator_;
  std::uint64_t first_line_;
  std::uint64_t line_ = 0;

  const char* text_ = nullptr;            // The cells, with one byte between each and the next.
  std::vector<std::uint32_t> starts_{0};  // Of each cell in text_, and of one more.
  std::size_t size_ = 0;
  bool is_plain_ = false;  // No cell needs trimming.
  std::string unquoted_;   // The text_ of a row with quotes.
};

}  // namespace indaba::files
