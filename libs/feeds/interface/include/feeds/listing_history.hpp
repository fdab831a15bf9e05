#pragma once

#include "market/events.hpp"

namespace indaba::feeds {

/// Follows a stream in which a newcomer is `stock`, and keeps its official bars comparable with the latest.
void extend_history(market::Listing& listing, market::StockId stock, const market::Event& event);

/// Adds the listing of `stock` to an open. The stock's split or dividend of that day goes into its history.
void add_listing(market::DayOpen& open, market::StockId stock, market::Listing listing);

}  // namespace indaba::feeds
