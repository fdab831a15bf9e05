#include "own_csv.hpp"

#include <algorithm>
#include <charconv>
#include <cmath>

#include <fmt/core.h>

#include "analysis/text_file.hpp"
#include "base/error.hpp"

namespace indaba::analysis {

OwnCsv::OwnCsv(const std::filesystem::path& path) : path_(path), content_(read_text(path)), rest_(content_) {
  if (!next()) throw InputError(path_ + " is empty");
  header_ = cells_;
}

bool OwnCsv::next() {
  if (rest_.empty()) return false;
  ++line_;
  const auto end = rest_.find('\n');
  if (end == std::string_view::npos) fail("the line is cut short");
  auto line = rest_.substr(0, end);
  rest_.remove_prefix(end + 1);
  if (line.ends_with('\r')) line.remove_suffix(1);
  cells_.clear();
  for (std::size_t start = 0; start <= line.size(); start += cells_.back().size() + 1) {
    cells_.push_back(line.substr(start, line.find(',', start) - start));
  }
  if (line_ > 1 && cells_.size() != header_.size()) {
    fail(fmt::format("expected {} cells, found {}", header_.size(), cells_.size()));
  }
  return true;
}

std::string_view OwnCsv::text(std::string_view column) const {
  const auto found = std::ranges::find(header_, column);
  if (found == header_.end()) throw InputError(fmt::format("{} has no column {}", path_, column));
  return cells_[found - header_.begin()];
}

double OwnCsv::number(std::string_view column) const {
  const auto cell = text(column);
  double value = 0;
  const auto [end, error] = std::from_chars(cell.begin(), cell.end(), value);
  if (error != std::errc{} || end != cell.end() || !std::isfinite(value)) {
    fail(fmt::format("{} is \"{:.40}\", not a finite number", column, cell));
  }
  return value;
}

void OwnCsv::fail(const std::string& cause) const {
  throw InputError(fmt::format("{}:{}: {}", path_, line_, cause));
}

}  // namespace indaba::analysis
