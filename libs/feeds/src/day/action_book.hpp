#pragma once

#include <map>
#include <set>
#include <span>
#include <utility>
#include <vector>

#include "market/events.hpp"

namespace indaba::feeds {

/// Splits and dividends waiting for their ex-dates. Feeds and users repeat, revise and move them, so each
/// stock has one a date: the user's if there is one, and otherwise the feed's latest word. Whether the
/// prices bear one out is for mend to judge.
class ActionBook {
 public:
  struct Due {
    std::vector<market::CorporateAction> declared;
    std::vector<market::CorporateAction> reported;
    std::vector<market::CorporateAction> moved;  ///< Left out, since they took effect at the last open.
  };

  /// Give it every event of the stream, or all from the last closed day's open.
  void follow(const market::Event& event);
  /// Replaces all that the user has declared.
  void declare(std::span<const market::CorporateAction> actions);
  /// One with neither a split nor a dividend withdraws that day's. False if its day has opened without it.
  bool report(const market::CorporateAction& action);
  /// Withdraws what the feed has reported for the stock's days to come.
  void withdraw_reports(market::StockId stock);
  /// Those that take effect by `date` and have not been taken yet.
  Due take_due(market::Date date);
  std::vector<market::CorporateAction> declared_for(market::StockId stock) const;

 private:
  using Key = std::pair<market::Date, market::StockId>;
  using Actions = std::map<Key, market::CorporateAction>;

  bool was_moved(const market::CorporateAction& action, bool is_declared) const;

  Actions declared_;
  Actions reported_;
  std::set<Key> taken_;  // From the last open on.
  market::Date opened_ = market::Date::min();
  std::vector<market::Adjustment> last_adjustments_;
};

}  // namespace indaba::feeds
