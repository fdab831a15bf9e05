#include "universe.hpp"

#include <algorithm>
#include <numeric>

#include "base/error.hpp"

namespace indaba::model {

void Universe::start(const market::StreamStart& start) {
  symbols_ = start.symbols;
  std::vector<market::StockId> ids;
  for (const auto& symbol : settings_.symbols) {
    const auto found = std::ranges::find(symbols_, symbol);
    if (found == symbols_.end())
      throw InputError("universe.symbols names " + symbol + ", which is not in the data");
    ids.push_back(static_cast<market::StockId>(found - symbols_.begin()));
  }
  days_to_rank_ = settings_.ranking_days(symbols_.size(), start.intraday);
  if (days_to_rank_ > 0) {
    volumes_.resize(symbols_.size());
    return;
  }
  if (ids.empty()) {
    ids.resize(symbols_.size());
    std::iota(ids.begin(), ids.end(), 0);
  }
  choose(std::move(ids));
}

void Universe::rank(const market::DayOpen& open) {
  for (const auto& adjustment : open.adjustments) volumes_[adjustment.stock].shares *= adjustment.split;
}

void Universe::rank(const market::DayClose& close) {
  std::vector<market::StockId> eligible;
  for (market::StockId stock = 0; stock < volumes_.size(); ++stock) {
    volumes_[stock].shares += close.quotes[stock].bar.volume;
    volumes_[stock].days_traded += close.quotes[stock].traded() ? 1 : 0;
    if (volumes_[stock].days_traded > 0) eligible.push_back(stock);
  }
  if (++days_ranked_ < days_to_rank_) return;
  std::ranges::stable_sort(eligible, std::greater{}, [this](auto stock) { return volumes_[stock].shares; });
  eligible.resize(std::min<std::size_t>(eligible.size(), settings_.size));
  choose(std::move(eligible));
}

void Universe::choose(std::vector<market::StockId> ids) {
  ids_ = std::move(ids);
  std::ranges::sort(ids_);
  for (const auto stock : ids_) names_.push_back(symbols_[stock]);
}

}  // namespace indaba::model
