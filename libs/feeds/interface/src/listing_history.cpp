#include "feeds/listing_history.hpp"

namespace indaba::feeds {
namespace {

void adjust_history(market::Listing& listing, market::StockId stock, const market::DayOpen& open) {
  for (const auto& adjustment : open.adjustments) {
    if (adjustment.stock != stock) continue;
    for (auto& [date, bar] : listing.history) {
      for (double* price : {&bar.open, &bar.high, &bar.low, &bar.close}) *price *= adjustment.price_factor;
      bar.volume *= adjustment.split;
    }
  }
}

}  // namespace

void extend_history(market::Listing& listing, market::StockId stock, const market::Event& event) {
  if (const auto* open = std::get_if<market::DayOpen>(&event)) {
    adjust_history(listing, stock, *open);
    listing.history.push_back({open->session.date, {}});
  } else if (const auto* close = std::get_if<market::DayClose>(&event)) {
    listing.history.back().bar = close->stock_bars[stock].bar;
    if (!close->stock_bars[stock].traded()) listing.history.pop_back();
  }
}

void add_listing(market::DayOpen& open, market::StockId stock, market::Listing listing) {
  adjust_history(listing, stock, open);
  open.listings.push_back(std::move(listing));
  for (auto& adjustment : open.adjustments) {
    if (adjustment.stock == stock) adjustment = {.stock = stock, .delisted_at = adjustment.delisted_at};
  }
  std::erase(open.adjustments, market::Adjustment{stock});
}

}  // namespace indaba::feeds
