#include "universe/liquidity_ranking.hpp"

#include <algorithm>

namespace indaba::model {

void LiquidityRanking::add(std::span<const market::StockBar> stock_bars) {
  if (days_ == 0) return;
  const std::size_t slot = days_added_++ % days_;
  for (std::size_t stock = 0; stock < stock_bars.size(); ++stock)
    amounts_[stock * days_ + slot] = amount_of(stock_bars[stock].bar);
}

void LiquidityRanking::adjust(const market::Adjustment& adjustment) {
  if (measure_ == RankBy::value) return;
  for (std::size_t slot = 0; slot < days_; ++slot)
    amounts_[adjustment.stock * days_ + slot] *= adjustment.split;
}

void LiquidityRanking::list(const market::Listing& listing) {
  const std::size_t first = amounts_.size();
  amounts_.resize(first + days_);
  const auto& past = listing.history;
  for (std::size_t age = 1; age <= std::min({days_, days_added_, past.size()}); ++age)
    amounts_[first + (days_added_ - age) % days_] = amount_of(past[past.size() - age].bar);
}

void LiquidityRanking::order(std::span<market::StockId> stocks, const std::vector<std::string>& symbols) {
  totals_.assign(symbols.size(), 0);
  for (const auto stock : stocks) {
    for (std::size_t day = days_added_; day < days_added_ + days_; ++day)
      totals_[stock] += amounts_[stock * days_ + day % days_];
  }
  std::ranges::sort(stocks, [&](market::StockId a, market::StockId b) {
    return totals_[a] != totals_[b] ? totals_[a] > totals_[b] : symbols[a] < symbols[b];
  });
}

}  // namespace indaba::model
