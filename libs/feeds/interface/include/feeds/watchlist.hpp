#pragma once

#include <span>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "market/observation.hpp"

namespace indaba::feeds {

/// The settings that decide a stream, and that may be changed while it runs.
struct StreamSettings {
  std::vector<std::string> symbols;  ///< Plain and sorted. Empty for a file feed of all that its files hold.
  config::RiskfreeSettings riskfree;
};

StreamSettings stream_settings_of(const config::Config& config);

/// Settings that hold from the first open after a date.
struct StreamChange {
  market::Date after = market::Date::min();
  StreamSettings settings;
};

/// Every stock that a stream has had or is about to have, by StockId, and the days on which it follows each.
/// One that is dropped keeps its place, and may come back.
class Watchlist {
 public:
  struct Entry {
    market::Date listed_after = market::Date::min();
    /// It is not followed on the days after the first of these, up to and including the second.
    market::Date absent_after = market::Date::min();
    market::Date absent_until = market::Date::min();
  };

  explicit Watchlist(std::vector<std::string> first);

  /// From the first open after `after`, it follows just `wanted`. New ones take the next places.
  void change(market::Date after, std::span<const std::string> wanted);

  const std::vector<std::string>& symbols() const { return symbols_; }
  std::size_t size() const { return symbols_.size(); }
  const Entry& operator[](market::StockId stock) const { return entries_[stock]; }

  bool follows(market::StockId stock, market::Date date) const {
    return date <= entries_[stock].absent_after || date > entries_[stock].absent_until;
  }
  /// Whether it is followed on `date`, and was not on `date_before`.
  bool joins(market::StockId stock, market::Date date_before, market::Date date) const {
    return follows(stock, date) && !follows(stock, date_before);
  }

 private:
  std::vector<std::string> symbols_;
  std::vector<Entry> entries_;
};

}  // namespace indaba::feeds
