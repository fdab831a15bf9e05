#include "file_stream.hpp"

#include <algorithm>

#include "base/error.hpp"
#include "feeds/listing_history.hpp"

namespace indaba::services {
namespace {

bool is_same(const config::RiskfreeSettings& a, const config::RiskfreeSettings& b) {
  return a.file == b.file && a.annual_percent == b.annual_percent;
}

}  // namespace

FileStream::FileStream(config::Config config, const market::Calendar& calendar,
                       std::vector<feeds::StreamChange> changes)
    : config_(std::move(config)), calendar_(&calendar), changes_(std::move(changes)) {
  if (changes_.empty()) changes_.push_back({.settings = feeds::stream_settings_of(config_)});
  own_reader_ = reader_for(changes_.front().settings);
  reader_ = own_reader_.get();
}

std::unique_ptr<files::EventReader> FileStream::reader_for(const feeds::StreamSettings& settings) const {
  config::Config config = config_;
  config.model.universe.symbols = settings.symbols;
  config.riskfree = settings.riskfree;
  return std::make_unique<files::EventReader>(config, *calendar_);
}

FileStream FileStream::with(const feeds::StreamChange& change) const {
  if (calendar_ == nullptr) throw InputError("a backtest cannot be changed");
  // To its end, since a fault that was met later would stop ingest for good.
  const auto trial = reader_for(change.settings);
  for (std::vector<market::Event> events; trial->read(events); events.clear()) {
    const auto* start = std::get_if<market::StreamStart>(&events.front());
    if (start != nullptr && watchlist_ && start->intraday != start_.intraday)
      throw InputError("those stocks' files would turn a stream of bars into one of days, or the reverse");
  }
  auto changes = changes_;
  changes.push_back(change);
  return {config_, *calendar_, std::move(changes)};
}

void FileStream::listen(mend::Findings::Listener listener) {
  listener_ = std::move(listener);
  reader_->listen(listener_);
}

bool FileStream::next(market::Event& event) {
  for (std::vector<market::Event> events; unread_.empty(); events.clear()) {
    if (!reader_->read(events)) return false;
    std::ranges::move(events, std::back_inserter(unread_));
  }
  event = std::move(unread_.front());
  unread_.pop_front();
  return true;
}

bool FileStream::read(std::vector<market::Event>& out) {
  if (calendar_ == nullptr) return reader_->read(out);
  while (watchlist_ && !day_is_open_ && in_force_ + 1 < changes_.size() &&
         changes_[in_force_ + 1].after <= last_day_)
    take_up_next_change();
  market::Event event;
  if (!next(event)) return false;
  if (const auto* start = std::get_if<market::StreamStart>(&event)) {
    start_ = *start;
    watchlist_.emplace(start->symbols);
    for (market::StockId stock = 0; stock < watchlist_->size(); ++stock) ids_.push_back(stock);
    last_closes_.resize(watchlist_->size());
  } else if (auto* open = std::get_if<market::DayOpen>(&event)) {
    renumber(*open);
  } else if (auto* slice = std::get_if<market::Slice>(&event)) {
    renumber(slice->stock_bars, slice->signals);
  } else if (auto* close = std::get_if<market::DayClose>(&event)) {
    renumber(close->stock_bars, close->signals);
    day_is_open_ = false;
  }
  out.push_back(std::move(event));
  return true;
}

void FileStream::take_up_next_change() {
  const feeds::StreamSettings& before = changes_[in_force_].settings;
  const auto& [after, settings] = changes_[++in_force_];
  own_reader_ = reader_for(settings);
  reader_ = own_reader_.get();
  unread_.clear();

  market::Event first;
  next(first);
  const auto& symbols = std::get<market::StreamStart>(first).symbols;
  watchlist_->change(after, symbols);
  const auto& all = watchlist_->symbols();
  ids_.clear();
  for (const auto& symbol : symbols)
    ids_.push_back(static_cast<market::StockId>(std::ranges::find(all, symbol) - all.begin()));
  missed_.clear();
  for (market::StockId stock = 0; stock < all.size(); ++stock) {
    if (stock >= last_closes_.size() || watchlist_->joins(stock, after, after + std::chrono::days{1}))
      missed_[stock].listing.symbol = all[stock];
  }
  catch_up();
  reader_->listen(listener_);

  if (is_same(before.riskfree, settings.riskfree) || last_level_ == 0) return;
  config::Config config;
  config.data = config_.data;
  config.riskfree = settings.riskfree;
  const double level = files::read_cash_rate(config).level_on(last_day_);
  level_scale_ = level > 0 ? last_level_ / level : 0;
}

/// Reads past the days that the stream has had.
void FileStream::catch_up() {
  market::Date day;
  for (market::Event event; next(event);) {
    if (const auto* open = std::get_if<market::DayOpen>(&event)) day = open->session.date;
    if (day > last_day_ || holds_alternative<market::StreamEnd>(event))
      return unread_.push_front(std::move(event));
    note_past(event, day);
  }
}

void FileStream::note_past(const market::Event& event, market::Date day) {
  const auto* open = std::get_if<market::DayOpen>(&event);
  const auto* slice = std::get_if<market::Slice>(&event);
  const auto* close = std::get_if<market::DayClose>(&event);
  const auto missed_of = [&](market::StockId own) {
    const auto found = missed_.find(ids_[own]);
    return found == missed_.end() || watchlist_->follows(ids_[own], day) ? nullptr : &found->second;
  };
  for (market::StockId own = 0; slice == nullptr && own < ids_.size(); ++own) {
    if (Missed* missed = missed_of(own)) feeds::extend_history(missed->listing, own, event);
  }
  if (open == nullptr) {
    for (const auto& [own, column, value] : slice != nullptr ? slice->signals : close->signals) {
      if (Missed* missed = missed_of(own)) missed->signals[column] = value;
    }
    return;
  }
  for (const auto& adjustment : open->adjustments) {
    if (Missed* missed = missed_of(adjustment.stock)) missed->split *= adjustment.split;
  }
  for (const auto& [own, name] : open->renamings) {
    if (Missed* missed = missed_of(own)) missed->new_name = name;
  }
}

void FileStream::renumber(market::DayOpen& open) {
  for (auto& adjustment : open.adjustments) adjustment.stock = ids_[adjustment.stock];
  for (auto& renaming : open.renamings) renaming.stock = ids_[renaming.stock];
  for (auto& [stock, missed] : missed_) {
    if (stock >= last_closes_.size()) {
      feeds::add_listing(open, stock, std::move(missed.listing));
      last_closes_.push_back(0);
    } else if (missed.split != 1) {
      open.adjustments.insert(open.adjustments.begin(), {stock, missed.split, 0, 1 / missed.split});
    }
    if (!missed.new_name.empty()) open.renamings.insert(open.renamings.begin(), {stock, missed.new_name});
  }
  // A series that begins only after the change goes on from the last level too.
  if (level_scale_ == 0 && open.riskfree_level > 0) level_scale_ = last_level_ / open.riskfree_level;
  last_level_ = open.riskfree_level = level_scale_ > 0 ? open.riskfree_level * level_scale_ : last_level_;
  last_day_ = open.session.date;
  day_is_open_ = true;
}

void FileStream::renumber(std::vector<market::StockBar>& stock_bars,
                          std::vector<market::SignalValue>& signals) {
  std::vector<market::StockBar> all(last_closes_.size());
  for (std::size_t stock = 0; stock < all.size(); ++stock) {
    if (last_closes_[stock] > 0)
      all[stock] = {market::Bar::flat(last_closes_[stock]), market::Quality::carried};
  }
  for (std::size_t own = 0; own < ids_.size(); ++own) {
    all[ids_[own]] = stock_bars[own];
    last_closes_[ids_[own]] = stock_bars[own].bar.close;
  }
  stock_bars = std::move(all);
  for (auto& signal : signals) signal.stock = ids_[signal.stock];
  for (const auto& [stock, missed] : std::exchange(missed_, {})) {
    for (const auto& [column, value] : missed.signals)
      signals.insert(signals.begin(), {stock, column, value});
  }
}

}  // namespace indaba::services
