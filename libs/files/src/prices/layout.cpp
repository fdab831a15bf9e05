#include "prices/layout.hpp"

#include <array>
#include <set>

#include <fmt/core.h>

#include "files/limits.hpp"
#include "prices/heading.hpp"
#include "prices/symbol_names.hpp"

namespace indaba::files {
namespace {

constexpr auto kCanonicalHeader =
    std::to_array<std::string_view>({"time", "symbol", "open", "high", "low", "close", "volume"});

bool holds_number(const HeadRow& row) { return std::ranges::any_of(row.cells, is_number); }

bool is_dated_data(const HeadRow& row) {
  const auto stamp = std::ranges::find_if(row.cells, is_stamp);
  const auto is_other_value = [&](const std::string& cell) {
    return &cell != &*stamp && (is_number(cell) || (!cell.empty() && is_missing(cell)));
  };
  return stamp != row.cells.end() && std::ranges::any_of(row.cells, is_other_value);
}

/// How many different fields the row names; 0 unless the close is among them.
std::size_t header_score(const HeadRow& row) {
  if (holds_number(row)) return 0;
  std::set<Field> fields;
  for (const auto& name : names_in(row)) fields.insert(name.field);
  fields.erase(Field::none);
  return fields.contains(Field::close) ? fields.size() : 0;
}

Heading cut_at(std::span<const HeadRow> head, std::size_t header) {
  std::size_t data = header + 1;
  const auto continues_header = [&](const HeadRow& row) {
    return row.cells.size() >= head[header].width() && !holds_number(row) &&
           std::ranges::none_of(row.cells, is_stamp);
  };
  while (data < head.size() && continues_header(head[data])) ++data;
  return {head.first(header), &head[header], head.subspan(header + 1, data - header - 1), head.subspan(data)};
}

class LayoutFinder {
 public:
  LayoutFinder(const Sheet& sheet, Notes& notes)
      : file_(&sheet.file()), notes_(&notes), head_(sheet.head()) {}

  std::optional<Layout> find() {
    const std::size_t first_data = std::ranges::find_if(head_, is_dated_data) - head_.begin();
    std::size_t best = 0;
    std::size_t best_score = 0;
    for (std::size_t row = 0; row < head_.size(); ++row) {
      const std::size_t score = header_score(head_[row]);
      if (score <= best_score) continue;
      best = row;
      best_score = score;
    }
    const bool has_data = first_data < head_.size();
    // A lone "Close" may be only a title over a row of symbols.
    if (has_data && first_data > 0 && (best_score == 0 || (best_score == 1 && best + 1 < first_data))) {
      if (auto layout = with_symbols_in_header(cut_at(head_, first_data - 1))) return layout;
    }
    if (best_score > 0) return with_named_fields(cut_at(head_, best));
    if (has_data) return without_header(first_data);
    if (head_.empty()) return std::nullopt;
    file_->fail(head_[0].line,
                fmt::format("found no header with a date and a close, and no row that has them; "
                            "the first row is {}",
                            listed(head_[0])));
  }

 private:
  std::optional<Layout> with_symbols_in_header(const Heading& heading) {
    if (holds_number(*heading.header)) return std::nullopt;
    const TimeColumns times = find_time_columns(heading);
    auto series = series_with_joined_names(*heading.header);
    if (series.empty()) series = series_of_closes(heading, times);
    if (series.empty() || times.dates.empty() || heading.data.empty()) return std::nullopt;
    if (series.size() == 1)
      notes_->push_back(fmt::format("the header names the stock {}", shown(series[0].symbol)));
    return finish(heading, times, {.series = std::move(series)});
  }

  std::optional<Layout> with_named_fields(const Heading& heading) {
    const HeadRow& header = *heading.header;
    for (const auto& row : heading.above) {
      if (is_dated_data(row) && row.width() == header.width() && row.width() > 2) {
        file_->fail(row.line,
                    fmt::format("a row of data comes before the header, which is on line {}", header.line));
      }
    }
    if (heading.data.empty()) return std::nullopt;
    const TimeColumns times = find_time_columns(heading);
    if (times.dates.empty()) {
      file_->fail(header.line,
                  fmt::format("no column holds dates or times; the header is {}", listed(header)));
    }
    auto names = names_in(header);
    for (const auto column : times.dates) names[column] = {};
    Layout layout{.series = series_under_symbol_row(heading, names)};
    if (layout.series.empty()) {
      layout.series.push_back(only_series(header, names));
      layout.symbol = best_column(header, names, Field::symbol);
      layout.event = best_column(header, names, Field::event);
    }
    return finish(heading, times, std::move(layout));
  }

  Layout without_header(std::size_t first_data) {
    const auto rows = std::span{head_};
    const HeadRow& before = rows[first_data == 0 ? 0 : first_data - 1];
    if (first_data > 0 && before.width() >= rows[first_data].width() && !holds_number(before)) {
      file_->fail(before.line,
                  fmt::format("no column is named as the close; the header is {}", listed(before)));
    }
    auto layout = headerless_layout(rows.subspan(first_data), *notes_);
    if (!layout) {
      file_->fail(
          rows[first_data].line,
          "there is no header, and the columns are not date, open, high, low, close, volume; add one");
    }
    // A row of numbers with a damaged date is no title: start there, so that it is named as an error.
    for (const auto& row : rows.first(first_data)) {
      if (holds_number(row) && row.width() == layout->width) {
        layout->first_line = std::min(layout->first_line, row.line);
      }
    }
    name_only_stock({.above = rows.first(first_data)}, *layout);
    return *layout;
  }

  OptionalColumn best_column(const HeadRow& header, const std::vector<ColumnName>& names, Field field) const {
    OptionalColumn best;
    for (std::size_t column = 0; column < names.size(); ++column) {
      if (names[column].field != field) continue;
      if (best && names[column].is_value() && names[column].rank == names[*best].rank) {
        file_->fail(
            header.line,
            fmt::format("columns {} and {} are {} and {}, and no row of symbols tells them apart", *best + 1,
                        column + 1, shown(header.cells[*best]), shown(header.cells[column])));
      }
      if (!best || names[column].rank < names[*best].rank) best = column;
    }
    return best;
  }

  Series only_series(const HeadRow& header, const std::vector<ColumnName>& names) {
    Series series;
    for (const Field field : {Field::open, Field::high, Field::low, Field::close, Field::volume}) {
      column_for(series, field) = best_column(header, names, field);
    }
    if (!series.close) {
      file_->fail(header.line, fmt::format("no column holds the close; the header is {}", listed(header)));
    }
    if (names[*series.close].rank > 0) {
      notes_->push_back(fmt::format("the close is the column {}", shown(header.cells[*series.close])));
    }
    return series;
  }

  Layout finish(const Heading& heading, const TimeColumns& times, Layout layout) {
    const std::size_t stocks = layout.series.size();
    if (stocks > kMaxStocks) {
      file_->fail(heading.header->line,
                  fmt::format("{} stocks are over the limit of {}", stocks, kMaxStocks));
    }
    layout.header = *heading.header;
    layout.first_line = heading.data.front().line;
    layout.width = std::max(layout.header.width(), times.dates.back() + 1);
    for (std::size_t stock = 0; stock < stocks; ++stock) {
      Series& series = layout.series[stock];
      series.date = times.dates[times.dates.size() == stocks ? stock : 0];
      series.clock = times.clock;
      layout.width = std::max({layout.width, *series.close + 1, series.volume.value_or(0) + 1});
    }
    if (stocks > 1) notes_->push_back(fmt::format("{} stocks stand side by side", stocks));
    if (heading.above.size() + heading.below.size() > 0) {
      notes_->push_back(fmt::format("the data starts on line {}", layout.first_line));
    }
    name_only_stock(heading, layout);
    note_absent_fields(layout.series.front());
    return layout;
  }

  void name_only_stock(const Heading& heading, Layout& layout) {
    std::string& symbol = layout.series.front().symbol;
    if (layout.symbol || !symbol.empty()) return;
    symbol = symbol_in_titles(heading.below);
    if (symbol.empty()) symbol = symbol_in_titles(heading.above);
    notes_->emplace_back(symbol.empty() ? "the symbol is in the file's name"
                                        : "the symbol is in a title row");
    if (symbol.empty()) symbol = symbol_in_file_name(file_->path());
  }

  void note_absent_fields(const Series& series) {
    std::string absent;
    for (const auto& [column, name] :
         {std::pair{series.open, "open"}, {series.high, "high"}, {series.low, "low"}}) {
      if (!column) absent += fmt::format("{}{}", absent.empty() ? "" : ", ", name);
    }
    if (!absent.empty()) notes_->push_back(fmt::format("the close stands in for: {}", absent));
  }

  const InputFile* file_;
  Notes* notes_;
  std::vector<HeadRow> head_;
};

}  // namespace

bool Layout::is_canonical() const {
  return std::ranges::equal(std::span{header.cells}.first(header.width()), kCanonicalHeader, {}, lower_case);
}

SpelledColumns Layout::spelled_columns() const {
  SpelledColumns columns{.first_line = first_line, .weekdays_only = true};
  for (const auto& one : series) {
    if (columns.dates.empty() || columns.dates.back() != one.date) columns.dates.push_back(one.date);
    for (const auto& price : {one.open, one.high, one.low, one.close}) {
      if (price) columns.numbers.push_back(*price);
    }
    if (one.volume) columns.counts.push_back(*one.volume);
  }
  return columns;
}

std::optional<Layout> find_layout(const Sheet& sheet, Notes& notes) {
  return LayoutFinder{sheet, notes}.find();
}

}  // namespace indaba::files
