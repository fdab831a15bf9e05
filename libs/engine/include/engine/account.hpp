#pragma once

#include <span>
#include <vector>

#include "engine/execution.hpp"

namespace indaba::engine {

/// The paper account: the limits, execution and the ledger, in the order in which each event reaches them. It
/// follows the model in whole shares, a bar behind it, and pays what a real account would. It allocates only
/// when the stream gains a stock.
class Account {
 public:
  explicit Account(const AccountSettings& settings)
      : settings_(settings), limits_(settings), execution_(settings), ledger_(settings.capital) {}

  /// Fills the orders placed before this event, and takes its prices. The fills are valid until the next
  /// call.
  std::span<const Fill> apply(const market::Event& event);

  /// Replaces the targets and the orders. See RiskLimits::want.
  void aim(std::span<const market::StockId> members, std::span<const double> intraday_book,
           std::span<const double> daily_book);

  // An operator's commands come between events, even before the first.
  /// Cancels the orders, or with `flatten` replaces them with orders that close every position.
  void halt(bool flatten);
  /// Orders toward the latest aim. The limit on the day's loss stays in force.
  void resume();
  /// A deposit, or a withdrawal if negative.
  void transfer(double amount);
  /// All but the capital.
  void change(const AccountSettings& settings);

  const Statement& statement() const { return ledger_.statement(); }
  /// By StockId, as are the next two.
  std::span<const Position> positions() const { return ledger_.positions(); }
  /// What to hold now, as fractions of equity, after the limits and halts.
  std::span<const double> targets() const { return targets_; }
  /// The same for the latest close: what was to be left once the intraday book was closed.
  std::span<const double> closing_targets() const { return closing_targets_; }
  std::int64_t ordered(market::StockId stock) const { return execution_.ordered(stock); }

  State state() const { return limits_.state(); }
  /// Those given since apply was last called.
  std::span<const Notice> notices() const { return limits_.notices(); }
  std::vector<StuckPosition> stuck_positions() const;
  /// Whether it was told to hold nothing, and the market has not let it.
  bool flatten_has_stalled() const;

  /// Saves the state, or restores it into a new account with the same settings.
  void archive(base::Archive& state);

 private:
  void take(const market::StreamStart& start);
  void take(const market::DayOpen& open);
  void take(const market::Slice& slice);
  void take(const market::DayClose& close);
  void take(const market::StreamEnd& /*end*/) {}

  void add_stock(std::span<const market::Listing::Day> history);
  void place_orders();
  bool is_stuck(market::StockId stock) const;

  AccountSettings settings_;
  RiskLimits limits_;
  Execution execution_;
  Ledger ledger_;
  std::vector<double> targets_;
  std::vector<double> closing_targets_;

  market::Date date_;
  double riskfree_level_ = 0;
  bool warm_up_ = false;
  bool funded_ = false;  // Interest runs from the first decision after the warm-up.
  bool day_has_bars_ = false;
  bool closed_since_command_ = false;
};

}  // namespace indaba::engine
