#include "engine/stream_order.hpp"

#include <algorithm>

namespace indaba::engine {
namespace {

const std::vector<market::StockBar>* bars_in(const market::Event& event) {
  if (const auto* slice = std::get_if<market::Slice>(&event)) return &slice->stock_bars;
  if (const auto* close = std::get_if<market::DayClose>(&event)) return &close->stock_bars;
  return nullptr;
}

}  // namespace

bool StreamOrder::accepts(const market::Event& event) const {
  if (const auto* stock_bars = bars_in(event)) {
    const auto keeps_its_price = [](const market::StockBar& stock_bar, market::Quality before) {
      return stock_bar.priced() || before == market::Quality::unpriced;
    };
    return expecting_ == Expecting::slice_or_close &&
           std::ranges::equal(*stock_bars, qualities_, keeps_its_price);
  }
  if (const auto* open = std::get_if<market::DayOpen>(&event)) {
    const auto known = [&](const auto& news) {
      return news.stock < qualities_.size() + open->listings.size();
    };
    return expecting_ == Expecting::open_or_end && std::ranges::all_of(open->adjustments, known) &&
           std::ranges::all_of(open->renamings, known);
  }
  return expecting_ ==
         (std::holds_alternative<market::StreamStart>(event) ? Expecting::start : Expecting::open_or_end);
}

void StreamOrder::follow(const market::Event& event) {
  if (const auto* stock_bars = bars_in(event)) {
    std::ranges::transform(*stock_bars, qualities_.begin(), &market::StockBar::quality);
    if (std::holds_alternative<market::DayClose>(event)) expecting_ = Expecting::open_or_end;
  } else if (const auto* open = std::get_if<market::DayOpen>(&event)) {
    qualities_.resize(qualities_.size() + open->listings.size());
    expecting_ = Expecting::slice_or_close;
  } else if (const auto* start = std::get_if<market::StreamStart>(&event)) {
    qualities_.resize(start->symbols.size());
    expecting_ = Expecting::open_or_end;
  } else {
    expecting_ = Expecting::nothing;
  }
}

}  // namespace indaba::engine
