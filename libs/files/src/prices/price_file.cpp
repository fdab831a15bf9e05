#include "prices/price_file.hpp"

#include <cmath>
#include <tuple>

#include <fmt/core.h>

#include "base/error.hpp"
#include "files/limits.hpp"
#include "prices/bar_cells.hpp"
#include "prices/symbol_names.hpp"

namespace indaba::files {

PriceFile::PriceFile(InputFile input, Role role, const Context& context, Notes& warnings)
    : sheet_(std::move(input)), context_(&context), bar_ends_(timing_, context) {
  find_layout_or_pass_over(warnings);
  if (!layout_) return;
  SpelledColumns spelled = layout_->spelled_columns();
  spelled.weekdays_only = context.calendar->is_shut_at_weekends();
  spelling_ = infer_spelling(sheet_, spelled, context.settings, notes_);
  spelling_.has_months = layout_->has_months;
  Survey survey(sheet_, *layout_, spelling_, context);
  if (survey.entries == 0) {
    warnings.push_back(fmt::format("{}: has no rows of data", file().name()));
    layout_.reset();
    return;
  }
  if (survey.entries > kMaxUnsortedRows && survey.order.kind() != RowOrder::oldest_first) {
    file().fail(fmt::format("more than {} rows must be in time order, oldest first", kMaxUnsortedRows));
  }
  timing_ = infer_timing(file(), *layout_, survey, role, context, notes_, warnings);
  order_ = survey.order.kind();
  if (order_ != RowOrder::oldest_first)
    notes_.push_back(fmt::format("rows are {}", survey.order.description()));
  symbols_ = std::move(survey.symbols);
  has_volume_ = survey.has_volume;
  if (!has_volume_) notes_.emplace_back("there is no volume; if a column has it, name that in data.columns");
  own_actions_ = read_own_actions(sheet_, *layout_, spelling_, context, notes_);
  if (context.settings.prices == config::Prices::adjusted) {
    notes_.emplace_back(
        layout_->series.front().adjusted_close
            ? "the prices are scaled to the adjusted close, as data.prices asks"
            : "there is no adjusted close, so data.prices takes the close to be adjusted already");
  }
}

/// A workbook's other sheets may hold anything.
void PriceFile::find_layout_or_pass_over(Notes& warnings) {
  try {
    layout_ = find_layout(sheet_, context_->settings, notes_);
    if (!layout_) warnings.push_back(fmt::format("{}: has no rows of data", file().name()));
  } catch (const InputError& error) {
    if (!file().is_one_of_several_sheets()) throw;
    warnings.push_back(fmt::format("a sheet was not read for prices: {}", error.what()));
  }
}

void PriceFile::open(const std::vector<std::string>& stream_symbols, const Renames& renames) {
  renames_ = &renames;
  stream_symbols_ = &stream_symbols;
  record_.observation.kind = timing_.kind;
  record_.origin.file = file().name();
  entries_.emplace(sheet_, *layout_, spelling_, *context_, Hashing::on);
  if (order_ != RowOrder::oldest_first) read_and_sort();
}

void PriceFile::read_and_sort() {
  while (read_record()) sorted_.push_back(record_);
  // Trades within one second keep the order in which they happened.
  const bool backwards = order_ == RowOrder::newest_first || order_ == RowOrder::by_stock_newest_first;
  const auto place_of = [backwards](const Record& record) {
    const std::uint64_t line = record.origin.line;
    return std::tuple{record.observation.time, backwards ? ~line : line, record.observation.stock};
  };
  if (backwards) std::ranges::reverse(sorted_);
  if (!std::ranges::is_sorted(sorted_, {}, place_of)) std::ranges::sort(sorted_, {}, place_of);
}

bool PriceFile::advance() {
  if (entries_) return read_record();
  if (sorted_given_ == sorted_.size()) return false;
  record_ = sorted_[sorted_given_++];
  return true;
}

bool PriceFile::read_record() {
  while (entries_->next()) {
    if (entries_->moment_is_new()) place_in_time(entries_->moment());
    const auto stock = stream_stock();
    const RowReader& row = entries_->row();
    row.require_width(layout_->width);
    if (!day_is_wanted_ || !stock) continue;

    record_.observation.stock = *stock;
    record_.origin.line = row.line();
    if (read_bar(row, entries_->series(), spelling_, has_volume_, layout_->dialect.is_crsp, record_)) {
      if (entries_->series().adjusted_close) heed_adjusted_close();
      return true;
    }
    // Side by side, a blank only means that the stock did not trade.
    if (layout_->series.size() == 1) ++rows_without_prices_;
  }
  sha256_ = entries_->row().bytes().sha256();
  entries_.reset();
  return false;
}

void PriceFile::heed_adjusted_close() {
  const Series& columns = entries_->series();
  const RowReader& row = entries_->row();
  market::Bar& bar = record_.observation.bar;
  if (context_->settings.prices == config::Prices::adjusted) {
    scale_to_adjusted_close(row, columns, spelling_, bar);
  } else if (!has_other_adjusted_close_) {
    constexpr double kRounding = 1e-3;
    const double adjusted =
        parse_number(row.cell(*columns.adjusted_close), spelling_.decimal).value_or(bar.close);
    has_other_adjusted_close_ = std::abs(adjusted / bar.close - 1) > kRounding;
  }
}

void PriceFile::place_in_time(const Moment& moment) {
  const market::Calendar& calendar = *context_->calendar;
  market::Timestamp& time = record_.observation.time;
  day_ = context_->day_of(moment);
  const bool is_extra = day_ == timing_.extra_last_date;
  if (timing_.period) day_ = timing_.period->last_trading_day(day_, calendar);
  if (is_intraday()) {
    const market::Timestamp as_utc{std::chrono::seconds{moment.ordinal()}};
    time = bar_ends_.end_of(timing_.in_utc ? as_utc : moment.in(context_->zone()));
    if (calendar.is_round_the_clock()) day_ = calendar.zone().date_at(time);
  } else if (const auto session = calendar.session(day_)) {
    time = session->close;
  } else {
    time = calendar.zone().to_utc(market::WallTime{day_.time_since_epoch() + std::chrono::hours{12}});
  }
  day_is_wanted_ = context_->wants(day_) && !is_extra;
}

std::optional<market::StockId> PriceFile::stream_stock() {
  const auto& symbols = entries_->symbols();
  while (stream_stocks_.size() <= entries_->stock()) {
    const auto stocks = renames_->stocks_of(symbols[stream_stocks_.size()]);
    stream_stocks_.push_back({stock_id(*stream_symbols_, stocks.front()), stocks.size() > 1});
  }
  const StreamStock& stock = stream_stocks_[entries_->stock()];
  if (!stock.depends_on_day) return stock.id;
  return stock_id(*stream_symbols_, renames_->stock_of(symbols[entries_->stock()], day_));
}

double PriceFile::progress() const {
  if (entries_) {
    return static_cast<double>(entries_->row().bytes().bytes_read()) /
           static_cast<double>(file().size_bytes());
  }
  return sorted_.empty() ? 1 : static_cast<double>(sorted_given_) / static_cast<double>(sorted_.size());
}

}  // namespace indaba::files
