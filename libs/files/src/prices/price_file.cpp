#include "prices/price_file.hpp"

#include <tuple>

#include <fmt/core.h>

#include "files/limits.hpp"
#include "prices/bar_cells.hpp"
#include "prices/symbol_names.hpp"

namespace indaba::files {

PriceFile::PriceFile(std::filesystem::path path, Role role, const Context& context, Notes& warnings)
    : sheet_(std::move(path)), context_(&context), layout_(find_layout(sheet_, notes_)) {
  if (!layout_) return;
  spelling_ = infer_spelling(sheet_, layout_->spelled_columns(), context.settings, notes_);
  Survey survey(sheet_, *layout_, spelling_, context);
  if (survey.entries == 0) {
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
  if (!has_volume_) notes_.emplace_back("there is no volume");
}

void PriceFile::open(const std::vector<std::string>& stream_symbols) {
  stream_symbols_ = &stream_symbols;
  record_.observation.kind = timing_.kind;
  record_.origin.file = file().name();
  entries_.emplace(sheet_, *layout_, spelling_, Hashing::on);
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
    if (read_bar(row, entries_->series(), spelling_, has_volume_, record_)) return true;
    // Side by side, a blank only means that the stock did not trade.
    if (layout_->series.size() == 1) ++rows_without_prices_;
  }
  sha256_ = entries_->row().bytes().sha256();
  entries_.reset();
  return false;
}

void PriceFile::place_in_time(const Moment& moment) {
  const market::Calendar& calendar = *context_->calendar;
  market::Timestamp& time = record_.observation.time;
  const market::Date day = context_->day_of(moment);
  day_is_wanted_ = context_->wants(day);
  if (is_intraday()) {
    const market::Timestamp as_utc{std::chrono::seconds{moment.ordinal()}};
    time = (timing_.in_utc ? as_utc : moment.in(context_->zone())) + timing_.to_end;
  } else if (const auto session = calendar.session(day)) {
    time = session->close;
  } else {
    time = calendar.zone().to_utc(market::WallTime{day.time_since_epoch() + std::chrono::hours{12}});
  }
}

std::optional<market::StockId> PriceFile::stream_stock() {
  while (stream_stocks_.size() <= entries_->stock()) {
    stream_stocks_.push_back(stock_id(*stream_symbols_, entries_->symbols()[stream_stocks_.size()]));
  }
  return stream_stocks_[entries_->stock()];
}

double PriceFile::progress() const {
  if (entries_) {
    return static_cast<double>(entries_->row().bytes().bytes_read()) /
           static_cast<double>(file().size_bytes());
  }
  return sorted_.empty() ? 1 : static_cast<double>(sorted_given_) / static_cast<double>(sorted_.size());
}

}  // namespace indaba::files
