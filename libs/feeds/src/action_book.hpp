#pragma once

#include <map>
#include <utility>
#include <vector>

#include "market/events.hpp"

namespace indaba::feeds {

/// Splits and dividends waiting for their ex-dates. Feeds repeat and revise them, so each stock has one entry
/// a date, and the latest word stands unless the user has declared that entry.
class ActionBook {
 public:
  struct Due {
    std::vector<market::CorporateAction> actions;
    std::vector<market::CorporateAction> absurd;  ///< Their dividends were left out of `actions`.
  };

  explicit ActionBook(std::size_t stocks) : last_close_(stocks) {}

  /// Give it every event of the stream.
  void follow(const market::Event& event);
  /// False if its day has opened without it.
  bool enter(const market::CorporateAction& action, bool declared);
  /// Those that take effect by `date` and have not been taken yet.
  Due take_due(market::Date date);

 private:
  struct Entry {
    market::CorporateAction action;
    bool declared = false;
    bool taken = false;
  };

  std::map<std::pair<market::Date, market::StockId>, Entry> entries_;
  std::vector<double> last_close_;
  market::Date opened_ = market::Date::min();
};

}  // namespace indaba::feeds
