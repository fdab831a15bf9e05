#pragma once

#include <map>
#include <vector>

#include "bar_repair.hpp"
#include "market/assembler.hpp"
#include "reporter.hpp"
#include "stock_past.hpp"

namespace indaba::mend {

/// The one way into the stream for splits, dividends and delistings, from files and feeds alike. Each is held
/// against the stock's last close when it falls due, and against its first price from then on.
class ActionCheck {
 public:
  /// What the references refer to must outlive the check.
  ActionCheck(std::vector<StockPast>& pasts, market::Assembler& assembler, Reporter& reporter, Units units,
              bool applies_all);

  void announce(const market::CorporateAction& action, ActionOrigin origin);
  /// Before a day opens, gives the assembler what is due by then. Throws InputError for a dividend from a
  /// file that would leave nothing of the price.
  void take_due(market::Date date);
  /// That day's DayOpen has gone out.
  void mark_opened(market::Date date);

  /// Whether the stock's next price has an action to confirm, or must be restated for one.
  bool concerns(market::StockId stock) const {
    const StockPast& past = (*pasts_)[stock];
    return past.unconfirmed_split != 1 || past.mistaken_split != 1 || (!due_.empty() && due_.contains(stock));
  }
  /// Withdraws what the price does not show. If the open has gone out, restates the price instead.
  void hold_against(market::Observation& observation, const Origin& origin);

 private:
  struct Announced {
    market::CorporateAction action;
    ActionOrigin origin;
  };
  /// A stock's actions at an open that has yet to go out.
  struct Due {
    std::vector<market::CorporateAction> actions;
    bool is_judged = false;
  };

  void take(Announced announced);
  bool is_absurd_dividend(const Announced& announced, double close);
  void apply(const market::CorporateAction& action);
  void amend(market::StockId stock);
  void judge_split(market::Observation& observation, const Origin& origin);
  void judge_dividends(const market::Observation& observation, const Origin& origin);
  void warn_of_misfit(double split, const market::Observation& observation, const Origin& origin);
  void restate_prices_from_before(double split, market::Observation& observation, const Origin& origin);
  bool is_nearer(double price, double one, double other, int last_shift) const;

  std::vector<StockPast>* pasts_;
  market::Assembler* assembler_;
  Reporter* reporter_;
  Units units_;
  bool applies_all_;

  std::multimap<market::Date, Announced> announced_;
  std::map<market::StockId, Due> due_;
  market::Date today_ = market::Date::min();
  market::Date last_opened_ = market::Date::min();
};

}  // namespace indaba::mend
