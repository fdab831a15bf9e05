#include "prices/layout.hpp"

#include <array>
#include <set>

#include <fmt/core.h>

#include "files/limits.hpp"
#include "prices/heading.hpp"
#include "prices/symbol_names.hpp"
#include "text/given_columns.hpp"

namespace indaba::files {
namespace {

constexpr auto kCanonicalHeader =
    std::to_array<std::string_view>({"time", "symbol", "open", "high", "low", "close", "volume"});

constexpr std::string_view kNameTheColumns = "data.columns can say which is which";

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

bool is_time_of_day(std::string_view cell) {
  return cell.find(':') != std::string_view::npos && !is_stamp(cell) && parse_clock(cell);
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
  LayoutFinder(const Sheet& sheet, const config::DataSettings& settings, Notes& notes)
      : sheet_(&sheet),
        file_(&sheet.file()),
        settings_(&settings),
        notes_(&notes),
        written_(sheet.head()),
        head_(written_) {}

  std::optional<Layout> find() {
    are_given_as_stocks_ = name_price_columns(head_, *settings_, *file_, *notes_);
    if (!settings_->is_first_edition() && !are_given_as_stocks_) dialect_ = translate_header(head_, *notes_);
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
    if (has_data && first_data > 0 &&
        (best_score == 0 || are_given_as_stocks_ || (best_score == 1 && best + 1 < first_data))) {
      if (auto layout = with_symbols_in_header(cut_at(head_, first_data - 1))) return layout;
    }
    if (best_score > 0) return with_named_fields(cut_at(head_, best));
    if (has_data) return without_header(first_data);
    if (head_.empty()) return std::nullopt;
    file_->fail(head_[0].line,
                fmt::format("found no header with a date and a close, and no row that has them{}; the first "
                            "row is {}; {}",
                            sheet_->limit_on_titles(), listed(head_[0]), kNameTheColumns));
  }

 private:
  std::optional<Layout> with_symbols_in_header(const Heading& heading) {
    if (holds_number(*heading.header)) return std::nullopt;
    const TimeColumns times = find_time_columns(heading);
    auto series = are_given_as_stocks_ ? series_of_named_closes(heading, times)
                                       : series_with_joined_names(*heading.header);
    if (series.empty()) series = series_of_closes(heading, times);
    if (series.empty() && !file_->is_one_of_several_sheets() && are_closes_of_companies(heading, times)) {
      series = series_of_named_closes(heading, times);
      notes_->emplace_back(
          "each column holds the closes of the stock that it names; data.columns overrules this");
    }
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
    if (heading.data.empty() && head_.size() >= kMaxHeadRows)
      file_->fail(header.line, "found no row of data" + sheet_->limit_on_titles());
    if (heading.data.empty()) return std::nullopt;
    const TimeColumns times = find_time_columns(heading);
    if (times.dates.empty()) {
      file_->fail(header.line, fmt::format("no column holds dates or times; the header is {}; {}",
                                           listed(header), kNameTheColumns));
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
      file_->fail(before.line, fmt::format("no column is named as the close; the header is {}; {}",
                                           listed(before), kNameTheColumns));
    }
    auto layout = headerless_layout(rows.subspan(first_data), *notes_);
    if (!layout) {
      file_->fail(rows[first_data].line,
                  "there is no header, and the columns are not date, open, high, low, close, volume; add "
                  "one, or list them in data.columns");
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
    const bool is_unused = ColumnName{field}.is_action() && settings_->is_first_edition();
    OptionalColumn best;
    for (std::size_t column = 0; column < names.size(); ++column) {
      if (names[column].field != field) continue;
      if (best && names[column].is_value() && !is_unused && names[column].rank == names[*best].rank) {
        file_->fail(header.line,
                    fmt::format("columns {} and {} are {} and {}, and no row of symbols tells them apart; {}",
                                *best + 1, column + 1, shown(header.cells[*best]),
                                shown(header.cells[column]), kNameTheColumns));
      }
      if (!best || names[column].rank < names[*best].rank) best = column;
    }
    return best;
  }

  Series only_series(const HeadRow& header, const std::vector<ColumnName>& names) {
    Series series;
    for (const Field field :
         {Field::open, Field::high, Field::low, Field::close, Field::volume, Field::split, Field::dividend}) {
      column_for(series, field) = best_column(header, names, field);
    }
    const auto adjusted = std::ranges::find_if(names, &ColumnName::is_adjusted_close);
    if (adjusted != names.end()) series.adjusted_close = adjusted - names.begin();
    if (!series.close) {
      file_->fail(header.line, fmt::format("no column holds the close; the header is {}; {}", listed(header),
                                           kNameTheColumns));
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
    // A header that data.columns made up stands in for none.
    const bool is_made_up = head_.size() > written_.size();
    layout.header = is_made_up ? *heading.header : written_[heading.header - head_.data()];
    layout.dialect = dialect_;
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
    const std::string_view first_stamp = heading.sample(layout.series.front().date);
    layout.has_months = parse_stamp(first_stamp).value_or(Stamp{}).is_month;
    if (is_time_of_day(first_stamp)) take_date_from_name(heading, layout);
    name_only_stock(heading, layout);
    note_absent_fields(layout.series.front());
    return layout;
  }

  void take_date_from_name(const Heading& heading, Layout& layout) {
    layout.only_day = day_in_name(*file_);
    if (!layout.only_day) {
      file_->fail(heading.data.front().line,
                  "the rows have times of day but no date, and the file's name has no one date such as "
                  "2018-03-16; put it there, or name the column of dates in data.columns");
    }
    for (auto& series : layout.series) series.clock = series.date;
    notes_->push_back(fmt::format("the rows have no date, so it is {}, from the file's name",
                                  market::format_date(layout.only_day->date)));
  }

  void name_only_stock(const Heading& heading, Layout& layout) {
    std::string& symbol = layout.series.front().symbol;
    if (layout.symbol || !symbol.empty()) return;
    symbol = symbol_in_titles(heading.below);
    if (symbol.empty()) symbol = symbol_in_titles(heading.above);
    layout.has_symbol_from_name = symbol.empty();
    if (symbol.empty()) {
      symbol = symbol_in_name(*file_, *settings_);
    } else {
      notes_->push_back(fmt::format("the symbol is {}, from a title row", symbol));
    }
  }

  void note_absent_fields(const Series& series) {
    std::string absent;
    for (const auto& [column, name] :
         {std::pair{series.open, "open"}, {series.high, "high"}, {series.low, "low"}}) {
      if (!column) absent += fmt::format("{}{}", absent.empty() ? "" : ", ", name);
    }
    if (!absent.empty()) notes_->push_back(fmt::format("the close stands in for: {}", absent));
  }

  const Sheet* sheet_;
  const InputFile* file_;
  const config::DataSettings* settings_;
  Notes* notes_;
  std::vector<HeadRow> written_;
  std::vector<HeadRow> head_;  // With the names that the layouts know.
  Dialect dialect_;
  bool are_given_as_stocks_ = false;
};

}  // namespace

bool Layout::is_canonical() const {
  return std::ranges::equal(std::span{header.cells}.first(header.width()), kCanonicalHeader, {}, lower_case);
}

SpelledColumns Layout::spelled_columns() const {
  SpelledColumns columns{.first_line = first_line};
  for (const auto& one : series) {
    if (columns.dates.empty() || columns.dates.back() != one.date) columns.dates.push_back(one.date);
    for (const auto& price : {one.open, one.high, one.low, one.close}) {
      if (price) columns.numbers.push_back(*price);
    }
    if (one.volume) columns.counts.push_back(*one.volume);
  }
  if (only_day) columns.dates.clear();
  return columns;
}

std::optional<Layout> find_layout(const Sheet& sheet, const config::DataSettings& settings, Notes& notes) {
  return LayoutFinder{sheet, settings, notes}.find();
}

}  // namespace indaba::files
