#include "reference/plain_membership.hpp"

namespace indaba::reference {

Membership::Membership(Options options, const market::StreamStart& stream)
    : options_(std::move(options)), symbols_(stream.symbols), days_(symbols_.size()) {
  for (Stock stock = 0; stock < symbols_.size(); ++stock) {
    if (options_.symbols.empty() || contains(options_.symbols, symbols_[stock])) candidates_.push_back(stock);
  }
  if (options_.rerank_days > 0 || (options_.symbols.empty() && std::ssize(symbols_) > options_.size)) {
    ranking_days_ = options_.liquidity_days.value_or(stream.intraday ? 4 : 250);
  } else {
    chosen_ = candidates_;
  }
}

void Membership::open_day(const market::DayOpen& open) {
  dates_.push_back(open.session.date);
  for (const auto& action : open.adjustments) {
    if (action.delisted_at) delisted_.insert(action.stock);
    // Shares from before a split are counted as those after it. Their value is the same either way.
    if (options_.rank_by_value) continue;
    for (Candle& day : days_[action.stock]) day.bar.volume *= action.split;
  }
}

bool Membership::begins_with(const std::vector<Candle>& candles) {
  if (today() <= ranking_days_) return false;
  const auto priced = [&](Stock stock) { return candles[stock].priced; };
  const bool waited_enough = options_.stale_days > 0 && today() > options_.stale_days;
  if (!std::ranges::all_of(chosen_, priced) && !(waited_enough && std::ranges::any_of(chosen_, priced)))
    return false;
  first_day_traded_ = today();
  members_.clear();
  for (const Stock stock : chosen_) {
    if (priced(stock) && is_listed(stock) && !delisted_.contains(stock)) members_.push_back(stock);
  }
  return true;
}

void Membership::close_day(const std::vector<Candle>& candles) {
  for (Stock stock = 0; stock < days_.size(); ++stock) days_[stock].push_back(candles[stock]);
  const int since = today() - ranking_days_;
  if (since == 0 || (since > 0 && options_.rerank_days > 0 && since % options_.rerank_days == 0))
    chosen_ = ranking();
  members_ = chosen_;
  std::erase_if(members_, [&](Stock stock) { return !is_eligible(stock); });
}

bool Membership::is_listed(Stock stock) const {
  return !options_.listings || std::ranges::any_of(*options_.listings, [&](const ListedSpan& row) {
    return row.symbol == symbols_[stock] && row.from <= dates_.back() && dates_.back() <= row.to;
  });
}

bool Membership::is_eligible(Stock stock) const {
  if (delisted_.contains(stock) || !is_listed(stock)) return false;
  if (options_.stale_days > 0 && !traded_within(stock, options_.stale_days)) return false;
  const auto priced_on = [&](int day) { return day >= 1 && days_[stock][day - 1].priced; };
  return !has_begun() || priced_on(first_day_traded_) || priced_on(today() - 20);
}

bool Membership::traded_within(Stock stock, int days) const {
  return std::ranges::any_of(last_bars(days_[stock], days), &Candle::traded);
}

Stocks Membership::ranking() const {
  Stocks ranked;
  Vector totals(symbols_.size());
  for (const Stock stock : candidates_) {
    if (!is_eligible(stock) || !traded_within(stock, ranking_days_)) continue;
    ranked.push_back(stock);
    for (const Candle& day : last_bars(days_[stock], ranking_days_))
      totals[stock] += options_.rank_by_value ? day.bar.close * day.bar.volume : day.bar.volume;
  }
  std::ranges::stable_sort(ranked, [&](Stock a, Stock b) { return totals[a] > totals[b]; });
  if (std::ssize(ranked) > options_.size) ranked.resize(options_.size);
  std::ranges::sort(ranked);
  return ranked;
}

}  // namespace indaba::reference
