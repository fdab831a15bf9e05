#include "text/row_reader.hpp"

#include <bit>

#include <fmt/core.h>

#include "files/limits.hpp"
#include "text/byte_masks.hpp"

namespace indaba::files {

static_assert(LineReader::kPaddingBytes >= kBlockBytes);

bool is_remark(std::string_view line) {
  return line == "#" || line.starts_with("# ") || line.starts_with("```");
}

RowReader::RowReader(const InputFile& file, char separator, std::uint64_t first_line, Hashing hashing)
    : file_(&file), lines_(file, hashing), separator_(separator), first_line_(first_line) {}

bool RowReader::next() {
  while (lines_.next()) {
    line_ = lines_.number();
    const std::string_view line = lines_.line();
    const bool starts_with_data = !line.empty() && is_digit(line.front());
    if (line_ < first_line_ || (!starts_with_data && is_remark(line))) continue;
    size_ = 0;
    if (separator_ == ' ' || lines_.line_has_quotes()) {
      split_quoted(line);
    } else {
      split(line);
    }
    if (size_ > kMaxColumns) fail(fmt::format("the row has more columns than the limit of {}", kMaxColumns));
    if (starts_with_data || width() > 0) return true;
  }
  return false;
}

inline void RowReader::split(std::string_view line) {
  std::uint64_t unplain = 0;
  std::size_t cells = 0;
  for (std::uint32_t block = 0; block <= line.size() && cells <= kMaxColumns; block += kBlockBytes) {
    if (starts_.size() < cells + kBlockBytes + 2) starts_.resize(2 * (cells + kBlockBytes + 2));
    const std::size_t left = line.size() - block;
    const std::uint64_t within = left < kBlockBytes ? (std::uint64_t{1} << left) - 1 : ~std::uint64_t{0};
    const ByteMasks masks = masks_of(line.data() + block, separator_);
    unplain |= masks.unplain & ~masks.separators & within;
    for (std::uint64_t ends = masks.separators & within; ends != 0; ends &= ends - 1) {
      starts_[++cells] = block + std::countr_zero(ends) + 1;
    }
  }
  starts_[++cells] = static_cast<std::uint32_t>(line.size() + 1);
  text_ = line.data();
  size_ = cells;
  is_plain_ = unplain == 0;
}

void RowReader::split_quoted(std::string_view line) {
  unquoted_.clear();
  starts_.resize(1);
  for (std::string_view rest = separator_ == ' ' ? trimmed(line) : line; size_ <= kMaxColumns;) {
    rest.remove_prefix(std::min(rest.find_first_not_of(' '), rest.size()));
    // Spreadsheets keep ="0012" as text.
    if (rest.starts_with("=\"")) rest.remove_prefix(1);
    if (rest.starts_with('"')) unquote(rest);
    const std::size_t stop = rest.find(separator_);
    unquoted_.append(rest.substr(0, stop)).push_back(separator_);
    starts_.push_back(static_cast<std::uint32_t>(unquoted_.size()));
    ++size_;
    if (stop == std::string_view::npos) break;
    rest.remove_prefix(stop + 1);
  }
  unquoted_.append(LineReader::kPaddingBytes, '\0');
  text_ = unquoted_.data();
  is_plain_ = false;
}

/// Moves the quoted text that `rest` starts with into unquoted_. It may run over several lines.
void RowReader::unquote(std::string_view& rest) {
  rest.remove_prefix(1);
  for (;;) {
    const std::size_t quote = rest.find('"');
    unquoted_ += rest.substr(0, quote);
    if (quote == std::string_view::npos) {
      if (unquoted_.size() > kMaxLineBytes || !lines_.next())
        fail("a quotation mark is opened and never closed");
      unquoted_ += '\n';
      rest = lines_.line();
      continue;
    }
    rest.remove_prefix(quote + 1);
    if (!rest.starts_with('"')) return;
    unquoted_ += '"';
    rest.remove_prefix(1);
  }
}

/// Up to the last cell that is not empty.
std::size_t RowReader::width() const {
  std::size_t cells = size_;
  while (cells > 0 && cell(cells - 1).empty()) --cells;
  return cells;
}

void RowReader::require_only_empty_cells_after(std::size_t columns) const {
  const std::size_t cells = size_ < columns ? size_ : std::max(width(), columns);
  if (cells != columns) fail(fmt::format("expected {} columns, but the row has {}", columns, cells));
}

}  // namespace indaba::files
