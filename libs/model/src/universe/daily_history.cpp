#include "universe/daily_history.hpp"

#include <algorithm>

namespace indaba::model {
namespace {

market::StockBar carried_at(double price) { return {market::Bar::flat(price), market::Quality::carried}; }

}  // namespace

DailyHistory::DailyHistory(std::size_t most_days, std::size_t stocks)
    : stocks_(stocks), dates_(most_days), stock_bars_(most_days * stocks) {}

void DailyHistory::add(market::Date date, std::span<const market::StockBar> stock_bars) {
  const auto before = latest();
  for (std::size_t stock = 0; stock < stocks_; ++stock) {
    const market::StockBar& stock_bar = stock_bars[stock];
    if (stock_bar.priced() && !before[stock].priced()) fill_past(stock, stock_bar.bar.close);
    // A stock that was listed with its history has a price before the stream gives it one.
    const bool carries = !stock_bar.priced() && before[stock].priced();
    at(days_added_, stock) = carries ? carried_at(before[stock].bar.close) : stock_bar;
  }
  dates_[days_added_++ % dates_.size()] = date;
}

void DailyHistory::adjust(const market::Adjustment& adjustment) {
  const double factor = adjustment.price_factor;
  for (std::size_t day = 0; day < dates_.size(); ++day) {
    market::Bar& bar = at(day, adjustment.stock).bar;
    bar = {bar.open * factor, bar.high * factor, bar.low * factor, bar.close * factor,
           bar.volume * adjustment.split};
  }
}

void DailyHistory::list(const market::Listing& listing) {
  std::vector<market::StockBar> wider(dates_.size() * (stocks_ + 1));
  for (std::size_t day = 0; day < dates_.size(); ++day)
    std::ranges::copy(row(day), &wider[day * (stocks_ + 1)]);
  stock_bars_ = std::move(wider);
  const std::size_t stock = stocks_++;

  const auto& past = listing.history;
  if (past.empty()) return;
  fill_past(stock, past.front().bar.close);
  for (std::size_t day = days_added_ - days(); day < days_added_; ++day) {
    const market::Date date = dates_[day % dates_.size()];
    const auto later = std::ranges::upper_bound(past, date, {}, &market::Listing::Day::date);
    if (later == past.begin()) continue;
    const auto& [its_date, bar] = *std::prev(later);
    at(day, stock) =
        its_date == date ? market::StockBar{bar, market::Quality::traded} : carried_at(bar.close);
  }
}

void DailyHistory::fill_past(std::size_t stock, double price) {
  for (std::size_t day = 0; day < dates_.size(); ++day) at(day, stock) = carried_at(price);
}

void DailyHistory::archive(base::Archive& state) {
  state(stocks_, days_added_, dates_);
  stock_bars_.resize(dates_.size() * stocks_);
  for (auto& [bar, quality] : stock_bars_) state(bar.open, bar.high, bar.low, bar.close, bar.volume, quality);
}

}  // namespace indaba::model
