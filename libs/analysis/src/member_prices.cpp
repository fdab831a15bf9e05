#include "member_prices.hpp"

namespace indaba::analysis {

void MemberPrices::open_day(const market::DayOpen& open) {
  for (const auto& adjustment : open.adjustments) {
    if (const auto close = closes_.find(adjustment.stock); close != closes_.end())
      close->second *= adjustment.price_factor;
    if (adjustment.delisted_at) delisting_prices_[adjustment.stock] = *adjustment.delisted_at;
  }
}

void MemberPrices::close_day(std::span<const market::StockBar> stock_bars,
                             std::span<const market::StockId> members) {
  auto& today = relatives_.emplace_back();
  if (relatives_.size() == 1) {
    for (const auto stock : members) today.emplace_back(stock, 1);
  }
  for (const auto& [stock, before] : closes_) {
    const auto delisted = delisting_prices_.find(stock);
    today.emplace_back(
        stock,
        (delisted == delisting_prices_.end() ? stock_bars[stock].bar.close : delisted->second) / before);
  }
  closes_.clear();
  for (const auto stock : members) closes_[stock] = stock_bars[stock].bar.close;
}

MemberReturns MemberPrices::returns(std::span<const market::StockId> stocks,
                                    std::span<const double> cash) const {
  std::map<market::StockId, std::size_t> columns;
  for (std::size_t column = 0; column < stocks.size(); ++column) columns[stocks[column]] = column;
  MemberReturns result{{relatives_.size(), stocks.size() + 1}};
  result.members.resize(relatives_.size());
  for (std::size_t day = 0; day < relatives_.size(); ++day) {
    for (std::size_t column = 0; column <= stocks.size(); ++column)
      result.relatives(day, column) = day == 0 ? 1 : cash[day] / cash[day - 1];
    for (const auto& [stock, relative] : relatives_[day]) {
      result.members[day].push_back(columns.at(stock));
      result.relatives(day, result.members[day].back()) = relative;
    }
  }
  return result;
}

}  // namespace indaba::analysis
