#include "wire/market_messages.hpp"

#include <algorithm>
#include <cmath>

#include <libdeflate.h>

#include "base/text.hpp"
#include "indaba/v1/market.pb.h"
#include "scratch.hpp"

namespace indaba::wire {
namespace {

void put(const std::vector<market::StockBar>& stock_bars, v1::Quotes& out) {
  const auto size = static_cast<int>(stock_bars.size());
  const auto column = [size](auto* field) {
    field->Reserve(size);
    return field->AddNAlreadyReserved(size);
  };
  double* open = column(out.mutable_open());
  double* high = column(out.mutable_high());
  double* low = column(out.mutable_low());
  double* close = column(out.mutable_close());
  double* volume = column(out.mutable_volume());
  int* quality = column(out.mutable_quality());
  for (const auto& stock_bar : stock_bars) {
    *open++ = stock_bar.bar.open;
    *high++ = stock_bar.bar.high;
    *low++ = stock_bar.bar.low;
    *close++ = stock_bar.bar.close;
    *volume++ = stock_bar.bar.volume;
    *quality++ = static_cast<int>(stock_bar.quality);
  }
}

using SignalValues = google::protobuf::RepeatedPtrField<v1::SignalValue>;

void put(const std::vector<market::SignalValue>& signals, SignalValues& out) {
  for (const auto& signal : signals) {
    auto& added = *out.Add();
    added.set_stock(signal.stock);
    added.set_signal(signal.column);
    added.set_value(signal.value);
  }
}

void put(const market::StreamStart& start, v1::MarketEvent& event) {
  auto& out = *event.mutable_start();
  out.mutable_symbols()->Add(start.symbols.begin(), start.symbols.end());
  out.set_intraday(start.intraday);
  out.set_bar_minutes(static_cast<std::uint32_t>(start.bar_length.count()));
  out.mutable_signals()->Add(start.signals.begin(), start.signals.end());
}

void put(const market::Listing& listing, v1::Listing& out) {
  out.set_symbol(listing.symbol);
  std::vector<market::StockBar> stock_bars;
  for (const auto& day : listing.history) {
    out.add_dates(static_cast<std::int32_t>(ticks_of(day.date)));
    stock_bars.push_back({day.bar, market::Quality::traded});
  }
  put(stock_bars, *out.mutable_history());
}

void put(const market::DayOpen& open, v1::MarketEvent& event) {
  auto& out = *event.mutable_open();
  out.set_date(static_cast<std::int32_t>(ticks_of(open.session.date)));
  out.set_open(ticks_of(open.session.open));
  out.set_continuous_end(ticks_of(open.session.continuous_end));
  out.set_close(ticks_of(open.session.close));
  out.set_utc_offset_seconds(static_cast<std::int32_t>(open.session.utc_offset.count()));
  out.set_riskfree_level(open.riskfree_level);
  out.set_warm_up(open.warm_up);
  for (const auto& adjustment : open.adjustments) {
    auto& added = *out.add_adjustments();
    added.set_stock(adjustment.stock);
    added.set_split(adjustment.split);
    added.set_dividend(adjustment.dividend);
    added.set_price_factor(adjustment.price_factor);
    added.set_delisted(adjustment.delisted_at.has_value());
    added.set_delisted_at(adjustment.delisted_at.value_or(0));
  }
  for (const auto& listing : open.listings) put(listing, *out.add_listings());
  for (const auto& renaming : open.renamings) {
    auto& added = *out.add_renamings();
    added.set_stock(renaming.stock);
    added.set_symbol(renaming.symbol);
  }
}

void put(const market::Slice& slice, v1::MarketEvent& event) {
  auto& out = *event.mutable_slice();
  out.set_end(ticks_of(slice.end));
  out.set_in_window(slice.in_window);
  put(slice.stock_bars, *out.mutable_quotes());
  put(slice.signals, *out.mutable_signals());
}

void put(const market::DayClose& close, v1::MarketEvent& event) {
  auto& out = *event.mutable_close();
  out.set_time(ticks_of(close.time));
  out.set_next_open(ticks_of(close.next_open));
  put(close.stock_bars, *out.mutable_quotes());
  put(close.signals, *out.mutable_signals());
}

void put(const market::StreamEnd& /*end*/, v1::MarketEvent& event) { event.mutable_end(); }

bool is_positive(double value) { return value > 0 && std::isfinite(value); }
bool is_amount(double value) { return value >= 0 && std::isfinite(value); }
bool is_time(std::int64_t seconds) { return seconds > -10'000'000'000 && seconds < 10'000'000'000; }

bool take(const v1::Quotes& in, std::vector<market::StockBar>& stock_bars) {
  const int size = in.quality_size();
  for (const int other : {in.open_size(), in.high_size(), in.low_size(), in.close_size(), in.volume_size()}) {
    if (other != size) return false;
  }
  stock_bars.resize(size);
  for (int i = 0; i < size; ++i) {
    if (in.quality(i) < v1::Quotes::UNPRICED || in.quality(i) > v1::Quotes::SAMPLED) return false;
    const market::Bar bar{in.open(i), in.high(i), in.low(i), in.close(i), in.volume(i)};
    stock_bars[i] = {bar, static_cast<market::Quality>(in.quality(i))};
    const bool sound = is_positive(bar.open) && is_positive(bar.high) && is_positive(bar.low) &&
                       is_positive(bar.close) && is_amount(bar.volume);
    if (stock_bars[i].priced() ? !sound : bar != market::Bar{}) return false;
  }
  return true;
}

bool take(const SignalValues& in, std::size_t stocks, std::vector<market::SignalValue>& signals) {
  signals.clear();
  for (const auto& signal : in) {
    if (signal.stock() >= stocks || !std::isfinite(signal.value())) return false;
    signals.push_back({signal.stock(), signal.signal(), signal.value()});
  }
  return true;
}

bool take(const v1::StreamStart& in, market::StreamStart& start) {
  start = {{in.symbols().begin(), in.symbols().end()},
           in.intraday(),
           std::chrono::minutes{in.bar_minutes()},
           {in.signals().begin(), in.signals().end()}};
  return !start.symbols.empty() &&
         std::ranges::adjacent_find(start.symbols, std::greater_equal{}) == start.symbols.end();
}

bool take(const v1::Listing& in, market::Listing& listing) {
  std::vector<market::StockBar> stock_bars;
  if (!take(in.history(), stock_bars) || std::ssize(stock_bars) != in.dates_size()) return false;
  listing.symbol = in.symbol();
  for (int i = 0; i < in.dates_size(); ++i) {
    if (!stock_bars[i].priced() || (i > 0 && in.dates(i) <= in.dates(i - 1))) return false;
    listing.history.push_back({market::Date{std::chrono::days{in.dates(i)}}, stock_bars[i].bar});
  }
  return !listing.symbol.empty();
}

bool take(const v1::DayOpen& in, market::DayOpen& open) {
  open = {
      {market::Date{std::chrono::days{in.date()}}, timestamp_at(in.open()), timestamp_at(in.continuous_end()),
       timestamp_at(in.close()), std::chrono::seconds{in.utc_offset_seconds()}},
      in.riskfree_level(),
      in.warm_up()};
  for (const auto& adjustment : in.adjustments()) {
    if (!is_positive(adjustment.split()) || !is_positive(adjustment.price_factor())) return false;
    if (!is_amount(adjustment.dividend()) || !is_amount(adjustment.delisted_at())) return false;
    open.adjustments.push_back(
        {adjustment.stock(), adjustment.split(), adjustment.dividend(), adjustment.price_factor()});
    if (adjustment.delisted()) open.adjustments.back().delisted_at = adjustment.delisted_at();
  }
  for (const auto& listing : in.listings()) {
    if (!take(listing, open.listings.emplace_back())) return false;
  }
  for (const auto& renaming : in.renamings()) {
    if (renaming.symbol().empty()) return false;
    open.renamings.push_back({renaming.stock(), renaming.symbol()});
  }
  return is_amount(open.riskfree_level) && is_time(in.open()) && is_time(in.close());
}

bool take(const v1::Slice& in, market::Slice& slice) {
  slice.end = timestamp_at(in.end());
  slice.in_window = in.in_window();
  return is_time(in.end()) && take(in.quotes(), slice.stock_bars) &&
         take(in.signals(), slice.stock_bars.size(), slice.signals);
}

bool take(const v1::DayClose& in, market::DayClose& close) {
  close.time = timestamp_at(in.time());
  close.next_open = timestamp_at(in.next_open());
  return is_time(in.time()) && take(in.quotes(), close.stock_bars) &&
         take(in.signals(), close.stock_bars.size(), close.signals);
}

/// Keeps the event's memory if it is of that kind already.
template <class Kind>
Kind& as(market::Event& event) {
  return std::holds_alternative<Kind>(event) ? std::get<Kind>(event) : event.emplace<Kind>();
}

}  // namespace

std::uint32_t crc32_of(std::string_view bytes) { return libdeflate_crc32(0, bytes.data(), bytes.size()); }

std::string encode_event(const std::string& journal_id, std::uint64_t sequence, bool back_filled,
                         const market::Event& event, std::uint32_t previous_crc32) {
  Scratch<v1::MarketEvent> out;
  out->set_journal_id(journal_id);
  out->set_sequence(sequence);
  out->set_back_filled(back_filled);
  out->set_previous_crc32(previous_crc32);
  std::visit([&](const auto& kind) { put(kind, *out); }, event);
  return out->SerializeAsString();
}

bool decode(std::string_view bytes, MarketEvent& event) {
  Scratch<v1::MarketEvent> in;
  if (!in.parse(bytes) || in->sequence() == 0 || in->journal_id().empty()) return false;
  event.journal_id = in->journal_id();
  event.sequence = in->sequence();
  event.back_filled = in->back_filled();
  event.previous_crc32 = in->previous_crc32();
  event.crc32 = crc32_of(bytes);
  switch (in->kind_case()) {
    case v1::MarketEvent::kStart:
      return take(in->start(), as<market::StreamStart>(event.event));
    case v1::MarketEvent::kOpen:
      return take(in->open(), as<market::DayOpen>(event.event));
    case v1::MarketEvent::kSlice:
      return take(in->slice(), as<market::Slice>(event.event));
    case v1::MarketEvent::kClose:
      return take(in->close(), as<market::DayClose>(event.event));
    case v1::MarketEvent::kEnd:
      event.event = market::StreamEnd{};
      return true;
    default:
      return false;
  }
}

std::string encode(const Heartbeat& heartbeat) {
  Scratch<v1::Heartbeat> out;
  out->set_journal_id(heartbeat.journal_id);
  out->set_sequence(heartbeat.sequence);
  out->set_alarm(heartbeat.alarm);
  out->set_revision(heartbeat.revision);
  return out->SerializeAsString();
}

bool decode(std::string_view bytes, Heartbeat& heartbeat) {
  Scratch<v1::Heartbeat> in;
  if (!in.parse(bytes)) return false;
  heartbeat = {in->journal_id(), in->sequence(), in->alarm(), in->revision()};
  return true;
}

std::string encode(const RecoveryRequest& request) {
  Scratch<v1::RecoveryRequest> out;
  out->set_from_sequence(request.from_sequence);
  out->set_journal_id(request.journal_id);
  out->set_stored_sequence(request.stored_sequence);
  out->set_configuration(request.configuration);
  out->set_apply(request.apply);
  out->set_wants_warnings(request.wants_warnings);
  return out->SerializeAsString();
}

bool decode(std::string_view bytes, RecoveryRequest& request) {
  Scratch<v1::RecoveryRequest> in;
  if (!in.parse(bytes)) return false;
  request = {in->from_sequence(), in->journal_id(), in->stored_sequence(),
             in->configuration(), in->apply(),      in->wants_warnings()};
  return true;
}

std::string encode(const RecoveryReply& reply) {
  Scratch<v1::RecoveryReply> out;
  out->set_journal_id(reply.journal_id);
  out->set_latest_sequence(reply.latest_sequence);
  out->mutable_events()->Add(reply.events.begin(), reply.events.end());
  out->set_stored_sequence(reply.stored_sequence);
  out->mutable_warnings()->Add(reply.warnings.begin(), reply.warnings.end());
  if (reply.change) {
    v1::StreamChange& change = *out->mutable_change();
    for (const auto& line : reply.change->differences) change.add_differences(base::printable(line));
    change.set_refusal(base::printable(reply.change->refusal));
  }
  return out->SerializeAsString();
}

bool decode(std::string_view bytes, RecoveryReply& reply) {
  Scratch<v1::RecoveryReply> in;
  if (!in.parse(bytes) || in->journal_id().empty()) return false;
  reply = {in->journal_id(),
           in->latest_sequence(),
           {in->events().begin(), in->events().end()},
           in->stored_sequence()};
  reply.warnings.assign(in->warnings().begin(), in->warnings().end());
  if (in->has_change()) {
    const v1::StreamChange& change = in->change();
    reply.change = {{change.differences().begin(), change.differences().end()}, change.refusal()};
  }
  return true;
}

}  // namespace indaba::wire
