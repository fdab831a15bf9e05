#include "text/sheet.hpp"

#include <array>
#include <map>

#include <fmt/core.h>

#include "files/limits.hpp"
#include "text/number.hpp"

namespace indaba::files {
namespace {

constexpr std::size_t kHeadBytes = 4 * kMaxLineBytes;
constexpr std::size_t kHeadCells = 10 * kMaxColumns;

constexpr auto kFooterWords =
    std::to_array<std::string_view>({"total", "totals", "grand", "sum", "average", "highest", "lowest",
                                     "source", "note", "notes", "disclaimer", "downloaded", "copyright"});

std::size_t count_unquoted(std::string_view line, char separator) {
  std::size_t count = 0;
  bool quoted = false;
  for (const char letter : line) {
    quoted = quoted != (letter == '"');
    count += !quoted && letter == separator ? 1 : 0;
  }
  return count;
}

/// The most lines that the separator cuts into the same number of cells.
std::size_t lines_cut_alike(const std::vector<std::string>& lines, char separator) {
  std::map<std::size_t, std::size_t> lines_by_count;
  std::size_t most = 0;
  for (const auto& line : lines) {
    const std::size_t count = count_unquoted(line, separator);
    if (count > 0) most = std::max(most, ++lines_by_count[count]);
  }
  return most;
}

/// One column of numbers such as 0,0123 would otherwise pass for two of whole numbers.
bool is_one_column_of_decimal_commas(const std::vector<std::string>& lines) {
  const auto is_small_number = [](const std::string& line) {
    const std::size_t comma = line.find(',');
    return (comma == std::string::npos || comma <= 5) && parse_number(trimmed(line), DecimalMark::comma);
  };
  const auto first = std::ranges::find_if(lines, is_small_number);
  const bool named_as_two = first != lines.begin() && std::prev(first)->find(',') != std::string::npos;
  return first != lines.end() && !named_as_two && std::all_of(first, lines.end(), is_small_number);
}

char infer_separator(const std::vector<std::string>& lines) {
  // Commas also turn up inside numbers and dates, so any other separator that does nearly as well wins.
  const std::size_t by_comma = lines_cut_alike(lines, ',');
  for (const char separator : {'\t', ';', '|'}) {
    const std::size_t cut = lines_cut_alike(lines, separator);
    if (cut * 4 >= by_comma * 3 && cut * 4 > lines.size()) return separator;
  }
  if (is_one_column_of_decimal_commas(lines)) return kNoSeparator;
  if (by_comma * 4 > lines.size()) return ',';
  const auto has_words = [](const std::string& line) { return count_unquoted(trimmed(line), ' ') > 0; };
  const std::size_t spaced = std::ranges::count_if(lines, has_words);
  return spaced * 2 > lines.size() ? ' ' : ',';
}

/// Excel's `sep=;`, which it may itself have quoted.
std::optional<char> declared_separator(std::string_view line) {
  if (line.starts_with('"')) line.remove_prefix(1);
  if (line.size() < 5 || lower_case(line.substr(0, 4)) != "sep=") return std::nullopt;
  return line[4];
}

}  // namespace

std::size_t HeadRow::width() const {
  std::size_t width = cells.size();
  while (width > 0 && cells[width - 1].empty()) --width;
  return width;
}

Sheet::Sheet(InputFile file) : file_(std::move(file)) {
  if (file_.tab()) {
    separator_ = '\t';
    return;
  }
  LineReader reader(file_, Hashing::off);
  std::vector<std::string> lines;
  for (std::size_t bytes = 0; lines.size() < kMaxHeadRows && bytes < kHeadBytes && reader.next();) {
    const std::string_view line = reader.line();
    if (const auto declared = declared_separator(line); declared && lines.empty()) {
      separator_ = *declared;
      first_line_ = reader.number() + 1;
      return;
    }
    if (!trimmed(line).empty() && !is_remark(line)) bytes += lines.emplace_back(line).size();
  }
  separator_ = infer_separator(lines);
}

std::vector<HeadRow> Sheet::head() const {
  std::vector<HeadRow> head;
  RowReader rows = rows_from(first_line_);
  std::size_t bytes = 0;
  std::size_t cells = 0;
  while (head.size() < kMaxHeadRows && bytes < kHeadBytes && cells < kHeadCells && rows.next()) {
    HeadRow& row = head.emplace_back(HeadRow{rows.line()});
    const std::size_t size = rows.size();
    for (std::size_t column = 0; column < size; ++column)
      bytes += row.cells.emplace_back(rows.cell(column)).size();
    cells += size;
  }
  return head;
}

std::string Sheet::limit_on_titles() const {
  return head().size() < kMaxHeadRows
             ? ""
             : fmt::format(" within the first {} rows, which is the limit for titles and headers",
                           kMaxHeadRows);
}

bool is_footer(const RowReader& row) {
  std::string_view text;
  for (std::size_t column = 0; text.empty() && column < row.size(); ++column) text = row.cell(column);
  const std::string_view first_word{text.begin(), std::ranges::find_if_not(text, is_letter)};
  return is_one_of(lower_case(first_word), kFooterWords);
}

}  // namespace indaba::files
