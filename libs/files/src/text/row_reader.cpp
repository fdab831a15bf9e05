#include "text/row_reader.hpp"

#include <bit>
#include <cstring>

#include <fmt/core.h>

#include "files/limits.hpp"

namespace indaba::files {
namespace {

/// Like std::find, but eight bytes at a time; cells are too short for memchr to pay.
const char* find_byte(const char* from, const char* end, char wanted) {
  if constexpr (std::endian::native == std::endian::little) {
    constexpr std::uint64_t kEachByte = 0x0101010101010101;
    for (; end - from >= 8; from += 8) {
      std::uint64_t word = 0;
      std::memcpy(&word, from, sizeof word);
      word ^= kEachByte * static_cast<unsigned char>(wanted);
      const std::uint64_t zero_bytes = (word - kEachByte) & ~word & (kEachByte << 7);
      if (zero_bytes != 0) return from + std::countr_zero(zero_bytes) / 8;
    }
  }
  while (from != end && *from != wanted) ++from;
  return from;
}

void skip_spaces(std::string_view& text) {
  text.remove_prefix(std::min(text.find_first_not_of(' '), text.size()));
}

}  // namespace

bool is_remark(std::string_view line) {
  return line == "#" || line.starts_with("# ") || line.starts_with("```");
}

RowReader::RowReader(const InputFile& file, char separator, std::uint64_t first_line, Hashing hashing)
    : file_(&file), lines_(file, hashing), separator_(separator), first_line_(first_line) {}

bool RowReader::next() {
  while (const auto line = lines_.next()) {
    line_ = lines_.number();
    const bool starts_with_data = !line->empty() && is_digit(line->front());
    if (line_ < first_line_ || (!starts_with_data && is_remark(*line))) continue;
    cells_.clear();
    unsplit_ = *line;
    fully_split_ = false;
    if (separator_ == ' ' || (lines_.may_have_quotes() && line->find('"') != std::string_view::npos)) {
      split_quoted(*line);
    }
    if (starts_with_data || !is_blank()) return true;
  }
  return false;
}

bool RowReader::is_blank() {
  return cell(0).empty() && size() > 0 && std::ranges::all_of(cells_, &std::string_view::empty);
}

void RowReader::split_through(std::size_t column) {
  const char* from = unsplit_.data();
  const char* const end = from + unsplit_.size();
  for (std::size_t count = cells_.size(); count <= column && !fully_split_; ++count) {
    const char* const stop = find_byte(from, end, separator_);
    auto& cell = cells_.emplace_back(from, stop);
    if (from != stop && !(is_visible_ascii(*from) && is_visible_ascii(stop[-1]))) cell = trimmed(cell);
    fully_split_ = stop == end;
    from = fully_split_ ? end : stop + 1;
  }
  unsplit_ = {from, end};
}

void RowReader::split_quoted(std::string_view line) {
  unquoted_.clear();
  unquoted_ends_.clear();
  for (std::string_view rest = separator_ == ' ' ? trimmed(line) : line;;) {
    skip_spaces(rest);
    // Spreadsheets keep ="0012" as text.
    if (rest.starts_with("=\"")) rest.remove_prefix(1);
    if (rest.starts_with('"')) unquote(rest);
    const std::size_t stop = rest.find(separator_);
    unquoted_ += rest.substr(0, stop);
    unquoted_ends_.push_back(unquoted_.size());
    refuse_too_many(unquoted_ends_.size());
    if (stop == std::string_view::npos) break;
    rest.remove_prefix(stop + 1);
  }
  std::size_t start = 0;
  for (const std::size_t end : unquoted_ends_) {
    cells_.push_back(trimmed(std::string_view{unquoted_}.substr(start, end - start)));
    start = end;
  }
  fully_split_ = true;
}

/// Moves the quoted text that `rest` starts with into unquoted_. It may run over several lines.
void RowReader::unquote(std::string_view& rest) {
  rest.remove_prefix(1);
  for (;;) {
    const std::size_t quote = rest.find('"');
    unquoted_ += rest.substr(0, quote);
    if (quote == std::string_view::npos) {
      const auto more = lines_.next();
      if (!more || unquoted_.size() > kMaxLineBytes) fail("a quotation mark is opened and never closed");
      unquoted_ += '\n';
      rest = *more;
      continue;
    }
    rest.remove_prefix(quote + 1);
    if (!rest.starts_with('"')) return;
    unquoted_ += '"';
    rest.remove_prefix(1);
  }
}

std::size_t RowReader::size() {
  split_through(kMaxColumns);
  refuse_too_many(cells_.size());
  return cells_.size();
}

void RowReader::refuse_too_many(std::size_t cells) const {
  if (cells > kMaxColumns) fail(fmt::format("the row has more columns than the limit of {}", kMaxColumns));
}

void RowReader::require_width(std::size_t columns) {
  std::size_t cells = size();
  while (cells > columns && cells_[cells - 1].empty()) --cells;
  if (cells != columns) fail(fmt::format("expected {} columns, but the row has {}", columns, cells));
}

}  // namespace indaba::files
