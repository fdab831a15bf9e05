#include "market/assembler.hpp"

#include <algorithm>
#include <utility>

#include "base/assert.hpp"

namespace indaba::market {
namespace {

void merge(StockBar& into, const Bar& later, Quality quality) {
  if (into.traded()) {
    into.bar.extend(later);
  } else {
    into.bar = later;
  }
  if (into.quality != Quality::sampled) into.quality = quality;
}

}  // namespace

Assembler::Assembler(const Calendar& calendar, BarGrid grid, std::size_t stocks, CashRate cash)
    : calendar_(&calendar),
      grid_(calendar.with_breaks(std::move(grid))),
      cash_(std::move(cash)),
      last_close_(stocks),
      before_open_(stocks),
      forming_(stocks),
      day_so_far_(stocks),
      official_(stocks),
      delisted_(stocks) {}

void Assembler::announce(const CorporateAction& action) {
  const bool past =
      emitted_until_ != Timestamp::min() && action.ex_date <= calendar_->zone().date_at(emitted_until_);
  if (!past && std::ranges::find(actions_, action) == actions_.end()) actions_.push_back(action);
}

void Assembler::amend(StockId stock, std::span<const CorporateAction> actions) {
  std::erase_if(actions_, [stock](const CorporateAction& action) { return action.stock == stock; });
  actions_.insert(actions_.end(), actions.begin(), actions.end());
}

bool Assembler::add(const Observation& observation, std::vector<Event>& out) {
  const Timestamp time = observation.time;
  if (!session_ || time < session_->open || time > session_->close) {
    const Date date = calendar_->zone().date_at(time);
    if (date_ && date < *date_) return false;
    turn_to(date, out);
    if (!session_) return false;
  }
  if (delisted_[observation.stock]) return false;
  const Quality quality = observation.sampled ? Quality::sampled : Quality::traded;
  if (observation.kind == Observation::Kind::daily) {
    if (!day_open_ && emitted_until_ >= session_->close) return false;
    if (!day_open_) open_day(out);
    official_[observation.stock] = {observation.bar, quality};
    return true;
  }
  if (time <= session_->open && !day_open_) before_open_[observation.stock] = observation.bar.close;
  if (time <= session_->open || time > session_->close || time <= emitted_until_) return false;
  if (grid_.in_break(*session_, time)) return false;

  if (!day_open_) open_day(out);
  day_has_bars_ = true;
  if (time > forming_end_) advance_to(time - std::chrono::seconds{1}, out);
  if (delisted_[observation.stock]) return false;
  merge(forming_[observation.stock], observation.bar, quality);
  return true;
}

void Assembler::advance_to(Timestamp time, std::vector<Event>& out) {
  while (day_has_bars_ && emitted_until_ < session_->close && forming_end_ <= time)
    emit_slice(forming_end_, out);
}

void Assembler::close_day(std::vector<Event>& out) {
  if (!day_open_) return;
  emit_open(out);
  advance_to(session_->close, out);
  DayClose close{session_->close, official_, calendar_->session_from(*date_ + std::chrono::days{1}).open};
  for (std::size_t stock = 0; stock < close.stock_bars.size(); ++stock) {
    if (close.stock_bars[stock].traded()) continue;
    close.stock_bars[stock] = day_so_far_[stock].traded() ? day_so_far_[stock] : carried(stock);
  }
  absorb(close);
  out.emplace_back(std::move(close));
}

void Assembler::resume_after(const Event& event) {
  if (const auto* open = std::get_if<DayOpen>(&event)) {
    date_ = open->session.date;
    session_ = open->session;
    day_open_ = true;
    mark_emitted(open->session.open);
    for (const auto& adjustment : open->adjustments) absorb(adjustment);
  } else if (const auto* slice = std::get_if<Slice>(&event)) {
    day_has_bars_ = true;
    absorb(*slice);
  } else if (const auto* close = std::get_if<DayClose>(&event)) {
    date_ = calendar_->zone().date_at(close->time);
    session_ = calendar_->session(*date_);
    absorb(*close);
  }
  std::erase_if(actions_, [this](const CorporateAction& action) { return is_due(action); });
}

void Assembler::turn_to(Date date, std::vector<Event>& out) {
  if (date == date_) return;
  close_day(out);
  date_ = date;
  session_ = calendar_->session(date);
  std::ranges::fill(before_open_, 0.0);
}

void Assembler::open_day(std::vector<Event>& out) {
  held_open_ = DayOpen{*session_, cash_.level_on(*date_), warm_up_, {}};
  day_open_ = true;
  mark_emitted(session_->open);
  if (std::ranges::none_of(actions_, [this](const auto& action) { return is_due(action); })) emit_open(out);
}

void Assembler::emit_open(std::vector<Event>& out) {
  if (!held_open_) return;
  for (const auto& action : actions_) {
    const double close = last_close_[action.stock];
    if (!is_due(action) || close == 0 || delisted_[action.stock]) continue;
    const double factor = price_factor(action, close);
    INDABA_ASSERT(factor > 0);
    absorb(held_open_->adjustments.emplace_back(
        Adjustment{action.stock, action.split, action.dividend, factor, action.delisted_at}));
  }
  std::erase_if(actions_, [this](const CorporateAction& action) { return is_due(action); });
  for (std::size_t stock = 0; stock < last_close_.size(); ++stock) {
    if (before_open_[stock] > 0 && !delisted_[stock]) last_close_[stock] = before_open_[stock];
  }
  out.emplace_back(*std::exchange(held_open_, std::nullopt));
}

void Assembler::absorb(const Adjustment& adjustment) {
  last_close_[adjustment.stock] *= adjustment.price_factor;
  if (!adjustment.delisted_at) return;
  delisted_[adjustment.stock] = true;
  forming_[adjustment.stock] = official_[adjustment.stock] = {};
}

void Assembler::mark_emitted(Timestamp time) {
  emitted_until_ = time;
  forming_end_ = grid_.bar_end(*session_, time + std::chrono::seconds{1});
}

void Assembler::emit_slice(Timestamp end, std::vector<Event>& out) {
  emit_open(out);
  Slice slice{end, grid_.in_window(*session_, end), forming_};
  const bool any_traded = std::ranges::any_of(forming_, &StockBar::traded);
  for (std::size_t stock = 0; stock < forming_.size(); ++stock) {
    if (!forming_[stock].traded()) slice.stock_bars[stock] = carried(stock);
  }
  std::ranges::fill(forming_, StockBar{});
  absorb(slice);
  if (slice.in_window || any_traded) out.emplace_back(std::move(slice));
}

void Assembler::absorb(const Slice& slice) {
  for (std::size_t stock = 0; stock < slice.stock_bars.size(); ++stock) {
    const StockBar& stock_bar = slice.stock_bars[stock];
    last_close_[stock] = stock_bar.bar.close;
    if (stock_bar.traded()) merge(day_so_far_[stock], stock_bar.bar, stock_bar.quality);
  }
  mark_emitted(slice.end);
}

void Assembler::absorb(const DayClose& close) {
  for (std::size_t stock = 0; stock < close.stock_bars.size(); ++stock) {
    last_close_[stock] = close.stock_bars[stock].bar.close;
  }
  std::ranges::fill(day_so_far_, StockBar{});
  std::ranges::fill(official_, StockBar{});
  day_open_ = false;
  day_has_bars_ = false;
  emitted_until_ = close.time;
}

StockBar Assembler::carried(std::size_t stock) const {
  const double close = last_close_[stock];
  return close > 0 ? StockBar{Bar::flat(close), Quality::carried} : StockBar{};
}

}  // namespace indaba::market
