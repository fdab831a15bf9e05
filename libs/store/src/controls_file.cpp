#include "controls_file.hpp"

#include <algorithm>
#include <fstream>

#include "base/assert.hpp"
#include "base/csv_out.hpp"
#include "store/text_file.hpp"

namespace indaba::store {
namespace {

/// A stock named CASH, or as one that was renamed here, gets one more `.STOCK`, so that no two share a
/// column.
std::string column_for(const std::string& symbol) {
  std::string_view stem = symbol;
  while (stem.ends_with(".STOCK")) stem.remove_suffix(6);
  return stem == "CASH" ? symbol + ".STOCK" : symbol;
}

std::string heading_of(const std::vector<std::string>& symbols) {
  std::string heading = "time,step";
  for (const auto& symbol : symbols) base::append_text(heading += ',', column_for(symbol));
  return heading + ",CASH\n";
}

/// Takes a cell off the front of a row, with the comma before it.
std::string_view next_cell(std::string_view& row) {
  const std::string_view cell = row.substr(0, row.find(',', 1));
  row.remove_prefix(cell.size());
  return cell;
}

}  // namespace

void ControlsColumns::set_members(std::uint64_t first_row, const std::vector<std::string>& symbols) {
  if (stretches_.empty()) first_symbols_ = symbols;
  Stretch& stretch = stretches_.emplace_back(Stretch{first_row});
  for (const auto& symbol : symbols) {
    stretch.members.push_back(
        static_cast<std::uint32_t>(std::ranges::find(symbols_, symbol) - symbols_.begin()));
    if (stretch.members.back() == symbols_.size()) symbols_.push_back(symbol);
  }
}

void ControlsColumns::rename(const std::string& from, const std::string& to) {
  std::ranges::replace(symbols_, from, to);
}

std::vector<std::string> ControlsColumns::ever_members() const {
  auto sorted = symbols_;
  std::ranges::sort(sorted);
  return sorted;
}

std::string ControlsColumns::first_heading() const { return heading_of(first_symbols_); }

void ControlsColumns::spread_out(const std::filesystem::path& file) const {
  const auto columns = ever_members();
  if (stretches_.size() <= 1 && columns == first_symbols_) return;
  std::vector<std::size_t> column_of;
  column_of.reserve(symbols_.size());
  for (const auto& symbol : symbols_)
    column_of.push_back(std::ranges::lower_bound(columns, symbol) - columns.begin());

  const std::filesystem::path narrow_file = file.string() + ".narrow";
  std::filesystem::rename(file, narrow_file);
  std::ifstream narrow(narrow_file);
  narrow.ignore(std::ssize(first_heading()));
  TextFile wide(file);
  wide.buffer() = heading_of(columns);
  std::vector<std::string_view> cells(columns.size());
  auto stretch = stretches_.begin();
  std::string line;
  for (std::uint64_t index = 0; std::getline(narrow, line); ++index) {
    while (std::next(stretch) != stretches_.end() && std::next(stretch)->first_row <= index) ++stretch;
    std::string_view rest = line;
    std::string& row = wide.buffer() += next_cell(rest);
    row += next_cell(rest);
    std::ranges::fill(cells, ",0");
    for (const auto member : stretch->members) cells[column_of[member]] = next_cell(rest);
    for (const auto cell : cells) row += cell;
    INDABA_ASSERT(std::ranges::count(rest, ',') == 1);
    (row += rest) += '\n';
  }
  if (!narrow.eof()) throw std::runtime_error("cannot read " + narrow_file.string());
  wide.close();
  std::filesystem::remove(narrow_file);
}

ResultTable ControlsColumns::spread_out(std::span<const double> weights, std::size_t rows) const {
  std::vector<std::vector<double>> of_symbol(symbols_.size(), std::vector<double>(rows));
  std::vector<double> cash(rows);
  auto stretch = stretches_.begin();
  auto weight = weights.begin();
  for (std::size_t row = 0; row < rows; ++row) {
    while (std::next(stretch) != stretches_.end() && std::next(stretch)->first_row <= row) ++stretch;
    for (const auto member : stretch->members) of_symbol[member][row] = *weight++;
    cash[row] = *weight++;
  }
  ResultTable table;
  for (const auto& symbol : ever_members()) {
    const auto place = std::ranges::find(symbols_, symbol) - symbols_.begin();
    table.push_back({column_for(symbol), std::move(of_symbol[place])});
  }
  table.push_back({"CASH", std::move(cash)});
  return table;
}

}  // namespace indaba::store
