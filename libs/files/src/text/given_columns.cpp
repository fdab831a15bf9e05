#include "text/given_columns.hpp"

#include <charconv>

#include <fmt/core.h>

#include "text/column_names.hpp"

namespace indaba::files {
namespace {

using config::GivenColumn;

bool is_named(std::string_view cell, const GivenColumn& given) {
  return lower_case(cell) == lower_case(given.name);
}

/// From 0, if it is given by number.
std::optional<std::size_t> place_of(const GivenColumn& given) {
  std::size_t number = 0;
  const char* const end = given.name.data() + given.name.size();
  const bool is_whole = std::from_chars(given.name.data(), end, number).ptr == end;
  return is_whole && number > 0 ? std::optional{number - 1} : std::nullopt;
}

std::vector<std::size_t> columns_of(const GivenColumn& given, const HeadRow& header) {
  std::vector<std::size_t> columns;
  for (std::size_t column = 0; column < header.cells.size(); ++column) {
    if (is_named(header.cells[column], given)) columns.push_back(column);
  }
  const auto place = place_of(given);
  if (columns.empty() && place && *place < header.cells.size()) columns.push_back(*place);
  return columns;
}

/// Whether a column would be taken for what is given as another.
bool is_rival(std::string_view cell, const GivenColumn& given) {
  const ColumnName name = recognise_column(cell);
  const ColumnName wanted = recognise_column(given.meaning);
  if (given.is_stock()) return name.field != Field::date;
  // The date and the time of day have a column each.
  if (wanted.field == Field::date && (given.meaning == "time") != (name_key(cell) == "time")) return false;
  return name.field != Field::none && name.field == wanted.field &&
         name.is_adjusted_close() == wanted.is_adjusted_close();
}

void rename(HeadRow& header, const std::vector<GivenColumn>& all) {
  const HeadRow written = header;
  for (const auto& given : all) {
    if (columns_of(given, written).empty()) continue;
    for (std::size_t column = 0; column < header.cells.size(); ++column) {
      if (is_rival(written.cells[column], given)) header.cells[column] = kIgnoredColumn;
    }
  }
  for (const auto& given : all) {
    for (const std::size_t column : columns_of(given, written)) header.cells[column] = given.meaning;
  }
}

/// The row with the most of the names, or else the one above the data, which is made up if need be.
HeadRow* header_among(std::vector<HeadRow>& head, const std::vector<GivenColumn>& all) {
  const auto names_in_row = [&all](const HeadRow& row) {
    return std::ranges::count_if(all, [&row](const GivenColumn& given) {
      return !place_of(given) && !columns_of(given, row).empty();
    });
  };
  const auto best = std::ranges::max_element(head, {}, names_in_row);
  if (best != head.end() && names_in_row(*best) > 0) return &*best;

  const auto data = std::ranges::find_if(head, [](const HeadRow& row) {
    return std::ranges::any_of(row.cells, is_stamp) && std::ranges::any_of(row.cells, is_number);
  });
  if (data == head.end()) return nullptr;
  if (data != head.begin() && std::prev(data)->width() >= data->width()) return &*std::prev(data);
  const bool by_number =
      std::ranges::any_of(all, [](const auto& given) { return place_of(given).has_value(); });
  if (!by_number) return nullptr;
  return &*head.insert(data, {data->line, std::vector(data->width(), std::string{kIgnoredColumn})});
}

}  // namespace

bool name_price_columns(std::vector<HeadRow>& head, const config::DataSettings& settings,
                        const InputFile& file, Notes& notes) {
  const auto& all = settings.columns;
  HeadRow* header = all.empty() ? nullptr : header_among(head, all);
  if (header == nullptr) return false;
  bool are_stocks = false;
  for (const auto& given : all) {
    if (!columns_of(given, *header).empty()) {
      are_stocks = are_stocks || given.is_stock();
      continue;
    }
    // The key serves every file of a run, and some may not need it.
    const ColumnName wanted = recognise_column(given.meaning);
    const bool is_needed = wanted.field != Field::none && !wanted.is_action() && !given.is_stock();
    if (is_needed && !find_column(*header, wanted.field)) {
      file.fail(header->line, fmt::format("data.columns gives the {} as {}, but the header is {}",
                                          given.meaning, shown(given.name), listed(*header)));
    }
    if (given.meaning != kIgnoredColumn)
      notes.push_back(fmt::format("there is no column {}, which data.columns names", shown(given.name)));
  }
  rename(*header, all);
  return are_stocks;
}

void name_action_columns(HeadRow& header, const config::DataSettings& settings) {
  auto all = settings.columns;
  std::erase_if(all, [](const GivenColumn& given) {
    const bool applies = given.meaning == kIgnoredColumn || recognise_column(given.meaning).is_action();
    return !applies || given.is_stock() || place_of(given);
  });
  rename(header, all);
}

}  // namespace indaba::files
