#include "csv_text.hpp"

#include <sys/mman.h>

#include <charconv>
#include <cmath>
#include <memory>

#include "base/assert.hpp"

namespace indaba::python {
namespace {

constexpr std::size_t kLongestNumber = 32;
constexpr std::size_t kRowsInABatch = 1024;

/// Nearly every price and volume has at most four decimals, and those are spelt several times sooner.
char* put_number(char* out, double value) {
  if (std::isnan(value)) return out;
  if (value <= 0 || value >= 1e11) return std::to_chars(out, out + kLongestNumber, value).ptr;
  const auto units = static_cast<std::int64_t>(value * 1e4 + 0.5);  // NOLINT(bugprone-incorrect-roundings)
  if (static_cast<double>(units) / 1e4 != value) return std::to_chars(out, out + kLongestNumber, value).ptr;
  out = std::to_chars(out, out + kLongestNumber, static_cast<std::uint64_t>(units / 10'000)).ptr;
  const auto decimals = static_cast<unsigned>(units % 10'000);
  if (decimals == 0) return out;
  *out++ = '.';
  for (const unsigned place : {1000U, 100U, 10U, 1U}) *out++ = static_cast<char>('0' + decimals / place % 10);
  return decimals % 100 == 0 ? out - 2 : out;
}

char* put_cell(char* out, const FrameColumn& column, std::size_t row) {
  if (column.codes.empty()) return put_number(out, column.numbers[row]);
  if (column.codes[row] < 0) return out;
  const std::string& text = column.texts.at(column.codes[row]);
  return out + text.copy(out, text.size());
}

/// Faulting in small pages would take as long as filling them. The system is free to ignore the advice.
void reserve_in_huge_pages(std::string& text, std::size_t bytes) {
  constexpr std::size_t kPage = 4096;
  text.reserve(bytes);
  void* start = text.data();
  if (std::align(kPage, kPage, start, bytes) != nullptr) madvise(start, bytes / kPage * kPage, MADV_HUGEPAGE);
}

}  // namespace

std::string csv_text(const std::string& header, std::span<const FrameColumn> columns, Watch& watch) {
  const std::size_t rows = columns.empty() ? 0 : columns.front().size();
  std::size_t longest_row = 0;
  for (const FrameColumn& column : columns) {
    INDABA_ASSERT(column.size() == rows);
    std::size_t longest = kLongestNumber;
    for (const std::string& text : column.texts) longest = std::max(longest, text.size());
    longest_row += longest + 1;
  }
  std::string text = header + '\n';
  std::string line(longest_row, ' ');
  for (std::size_t row = 0; row < rows; ++row) {
    if (row % kRowsInABatch == 0)
      watch.tell("taking the frame", static_cast<double>(row) / static_cast<double>(rows));
    if (row == kRowsInABatch) reserve_in_huge_pages(text, text.size() / row * rows / 4 * 5);
    char* out = line.data();
    for (const FrameColumn& column : columns) {
      out = put_cell(out, column, row);
      *out++ = ',';
    }
    out[-1] = '\n';
    text.append(line.data(), out - line.data());
  }
  return text;
}

}  // namespace indaba::python
