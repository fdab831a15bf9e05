#include "market/signal_board.hpp"

#include <algorithm>
#include <limits>

#include "base/assert.hpp"

namespace indaba::market {

void SignalBoard::add(std::vector<SignalReport> reports) {
  std::ranges::reverse(reports);
  if (!std::ranges::is_sorted(reports, std::greater{}, &SignalReport::known)) {
    std::ranges::stable_sort(reports, std::greater{}, &SignalReport::known);
  }
  const auto older = reports.insert(reports.end(), waiting_.begin(), waiting_.end());
  std::ranges::inplace_merge(reports, older, std::greater{}, &SignalReport::known);
  waiting_ = std::move(reports);
}

void SignalBoard::clear() {
  waiting_.clear();
  for (Cell& cell : cells_) cell.known = Cell{}.known;
}

void SignalBoard::stamp(Event& event) {
  if (auto* slice = std::get_if<Slice>(&event)) slice->signals = changes_by({slice->end});
  if (auto* close = std::get_if<DayClose>(&event)) close->signals = changes_by({close->time, true});
}

std::vector<SignalValue> SignalBoard::changes_by(KnownFrom step) {
  std::vector<std::size_t> touched;
  for (; !waiting_.empty() && waiting_.back().known <= step; waiting_.pop_back()) {
    const auto& [known, signal] = waiting_.back();
    INDABA_ASSERT(signal.column < columns_);
    const std::size_t place = signal.stock * columns_ + signal.column;
    if (place >= cells_.size()) cells_.resize(place + 1);
    if (known < cells_[place].known) continue;
    cells_[place].known = known;
    cells_[place].value = signal.value;
    touched.push_back(place);
  }
  std::ranges::sort(touched);
  std::vector<SignalValue> changes;
  for (const std::size_t place : touched) {
    Cell& cell = cells_[place];
    if (cell.published == cell.value) continue;
    cell.published = cell.value;
    changes.push_back(
        {static_cast<StockId>(place / columns_), static_cast<std::uint32_t>(place % columns_), cell.value});
  }
  return changes;
}

void LatestSignals::apply(const Event& event) {
  const auto add_stocks = [this](std::size_t count) {
    values_.resize(values_.size() + count * names_.size(), std::numeric_limits<double>::quiet_NaN());
  };
  const auto take = [this](const std::vector<SignalValue>& signals) {
    for (const auto& [stock, column, value] : signals) {
      if (column >= places_.size() || places_[column] == names_.size()) continue;
      values_.at(stock * names_.size() + places_[column]) = value;
    }
  };
  if (const auto* slice = std::get_if<Slice>(&event)) {
    take(slice->signals);
  } else if (const auto* close = std::get_if<DayClose>(&event)) {
    take(close->signals);
  } else if (const auto* open = std::get_if<DayOpen>(&event)) {
    add_stocks(open->listings.size());
  } else if (const auto* start = std::get_if<StreamStart>(&event)) {
    for (const auto& name : start->signals)
      places_.push_back(std::ranges::find(names_, name) - names_.begin());
    add_stocks(start->symbols.size());
  }
}

}  // namespace indaba::market
