#include "feeds/watchlist.hpp"

#include <algorithm>

#include "mend/symbol.hpp"

namespace indaba::feeds {

StreamSettings stream_settings_of(const config::Config& config) {
  const bool is_the_universe = config.feed.kind == config::FeedKind::file || config.feed.symbols.empty();
  StreamSettings settings{is_the_universe ? config.model.universe.symbols : config.feed.symbols,
                          config.riskfree};
  for (auto& symbol : settings.symbols) symbol = mend::plain_symbol(symbol);
  std::ranges::sort(settings.symbols);
  return settings;
}

Watchlist::Watchlist(std::vector<std::string> first)
    : symbols_(std::move(first)), entries_(symbols_.size()) {}

void Watchlist::change(market::Date after, std::span<const std::string> wanted) {
  constexpr market::Date kNever = market::Date::max();
  for (market::StockId stock = 0; stock < size(); ++stock) {
    Entry& entry = entries_[stock];
    if (std::ranges::find(wanted, symbols_[stock]) != wanted.end()) {
      if (entry.absent_until == kNever) entry.absent_until = after;
    } else if (entry.absent_until != kNever) {
      if (follows(stock, after)) entry.absent_after = after;
      entry.absent_until = kNever;
    }
  }
  for (const auto& symbol : wanted) {
    if (std::ranges::find(symbols_, symbol) != symbols_.end()) continue;
    symbols_.push_back(symbol);
    entries_.push_back({.listed_after = after, .absent_until = after});
  }
}

}  // namespace indaba::feeds
