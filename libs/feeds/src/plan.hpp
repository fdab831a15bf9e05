#pragma once

#include <map>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "day/live_day.hpp"
#include "transport/url.hpp"

namespace indaba::feeds {

/// The `feed` table with its kind's defaults filled in. It holds no secrets.
struct Plan {
  config::FeedSettings settings;
  std::string name;                         ///< Of the kind.
  std::vector<std::string> symbols;         ///< By StockId. LiveStream appends those that a change adds.
  std::vector<std::string> vendor_symbols;  ///< The same, as the vendor spells them today.
  std::map<std::string, market::StockId> other_names;  ///< Of stocks that are renamed.
  market::PriceUnit vendor_unit;                       ///< Of the vendor's prices, before feed.price_scale.
  bool mends_units = true;
  DayRules rules;
  std::chrono::seconds history_margin{};  ///< By which requests keep clear of data too recent for the key.
  std::chrono::seconds close_wait{};      ///< From the close until the official prices are worth asking for.
  std::chrono::seconds sample_every{};    ///< 0 for a feed of bars.
  int history_days = 0;
  int requests_per_minute = 0;
  std::uint64_t jitter_seed = 0;
  Url http;    ///< For all but `push`.
  Url stream;  ///< For `alpaca`.

  /// By any of its symbols, in any spelling.
  std::optional<market::StockId> stock_called(std::string_view spelling) const;
};

/// Throws InputError for settings that cannot work.
Plan make_plan(const config::Config& config, const market::Calendar& calendar);

/// Throws InputError unless a live feed can follow these plain, sorted symbols.
void check_symbols(const config::FeedSettings& settings, const std::vector<std::string>& symbols);
/// A plain symbol as the vendor spells it.
std::string vendor_symbol(const config::FeedSettings& settings, std::string symbol);

/// From `file` if it is given, or else from the environment. Throws InputError, which never quotes it.
std::string read_secret(const std::filesystem::path& file, std::string_view key, const char* variable);

}  // namespace indaba::feeds
