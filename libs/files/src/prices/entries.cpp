#include "prices/entries.hpp"

#include <fmt/core.h>

#include "files/limits.hpp"
#include "prices/symbol_names.hpp"

namespace indaba::files {

std::uint32_t StockNumbers::of_symbol(const std::string& symbol) {
  const auto [entry, is_new] = stock_by_symbol_.try_emplace(in_edition(symbol, *settings_), symbols_.size());
  if (is_new) symbols_.push_back(entry->first);
  return entry->second;
}

std::size_t StockNumbers::look_up(const RowReader& row, std::size_t column) {
  const auto [entry, is_new] =
      spelling_by_text_.try_emplace(std::string{row.cell(column)}, spellings_.size());
  if (is_new) {
    if (spellings_.size() == kMaxStocks)
      row.fail(fmt::format("more stocks than the limit of {}", kMaxStocks));
    spellings_.push_back({entry->first, of_symbol(symbol_in_cell(row, column))});
  }
  return spellings_[latest_].follower = entry->second;
}

Entries::Entries(const Sheet& sheet, const Layout& layout, Spelling spelling, const Context& context,
                 Hashing hashing)
    : layout_(&layout),
      spelling_(spelling),
      row_(sheet.rows_from(layout.first_line, hashing)),
      series_(&layout.series.back()),
      stocks_(context.settings) {
  if (layout.symbol) return;
  for (const auto& series : layout.series) stock_of_series_.push_back(stocks_.of_symbol(series.symbol));
}

bool Entries::next() {
  do {
    if (series_++ == &layout_->series.back()) {
      series_ = layout_->series.data();
      if (!row_.next()) return false;
    }
  } while ((layout_->event && is_quote()) || (layout_->dialect.series && is_other_security()) ||
           !read_moment());

  if (!layout_->symbol) {
    stock_ = stock_of_series_[series_ - layout_->series.data()];
    return true;
  }
  if (row_.size() <= *layout_->symbol) row_.require_width(layout_->width);
  stock_ = stocks_.of_cell(row_, *layout_->symbol);
  return true;
}

bool Entries::is_quote() const {
  const std::string event = lower_case(row_.cell(*layout_->event));
  return event.find("bid") != std::string::npos || event.find("ask") != std::string::npos;
}

bool Entries::is_other_security() const {
  const std::string_view series = row_.cell(*layout_->dialect.series);
  return !series.empty() && !is_series_of_shares(series);
}

bool Entries::parse_moment() {
  const Series& columns = series();
  const std::string_view text = row_.cell(columns.date);
  const auto moment = layout_->only_day && parse_clock(text) ? layout_->only_day : spelling_.moment_in(text);
  if (!moment) {
    if (is_not_data()) return false;
    row_.require_width(layout_->width);
    spelling_.refuse_stamp(row_, columns.date);
  }
  moment_ = *moment;
  date_text_ = text;
  if (columns.clock) {
    clock_text_ = row_.cell(*columns.clock);
    moment_.clock = parse_clock(clock_text_);
    if (!moment_.clock) row_.fail(fmt::format("{} is not a time of day", shown(clock_text_)));
    if (layout_->only_day && !moment_.clock->utc_offset)
      moment_.clock->utc_offset = layout_->only_day->clock->utc_offset;
  }
  return true;
}

/// An entry with nothing in it, a footer, or the header again where files were joined.
bool Entries::is_not_data() const {
  const bool is_cut_short = row_.size() < layout_->width;
  if (!is_cut_short && is_missing(row_.cell(series().date)) && !is_priced()) return true;
  const auto& header = layout_->header.cells;
  std::size_t alike = 0;
  while (alike < header.size() && row_.cell(alike) == header[alike]) ++alike;
  return (alike > 0 && alike == header.size()) || is_footer(row_);
}

bool Entries::is_priced() const {
  const auto is_there = [this](const OptionalColumn& column) {
    return column && !is_missing(row_.cell(*column));
  };
  const Series& columns = series();
  return is_there(columns.close) || is_there(columns.open) || is_there(columns.high) || is_there(columns.low);
}

}  // namespace indaba::files
