#pragma once

#include <span>
#include <vector>

#include "base/archive.hpp"
#include "engine/account_settings.hpp"
#include "engine/liquidity.hpp"
#include "engine/records.hpp"
#include "market/events.hpp"

namespace indaba::engine {

/// An account that follows the model in whole shares, a bar behind it, and pays what a real one would. It is
/// a function of the calls made on it, and allocates nothing after StreamStart. For every event, the host
/// does:
///
///   const auto fills = account.apply(event);
///   const auto steps = learner.apply(event);
///   if (!steps.empty()) account.aim(learner.universe_ids(), learner.intraday_book(), learner.daily_book());
///   // Store the fills, and statement() once for each step; log notices().
///
/// halt and resume come between events, even before the first.
class Account {
 public:
  explicit Account(const AccountSettings& settings);

  /// Fills the orders placed before this event, and takes its prices. The fills are valid until the next
  /// call.
  std::span<const Fill> apply(const market::Event& event);

  /// Replaces the orders. Each book has a weight for each stock of `universe`, and any more are ignored.
  void aim(std::span<const market::StockId> universe, std::span<const double> intraday_book,
           std::span<const double> daily_book);

  /// Cancels the orders, or with `flatten` replaces them with orders that close every position.
  void halt(bool flatten);
  /// Orders toward the latest aim. The limit on the day's loss stays in force.
  void resume();

  const Statement& statement() const { return statement_; }
  /// For every stock of the stream.
  std::span<const Position> positions() const { return positions_; }
  State state() const;
  /// Those given since apply was last called.
  std::span<const Notice> notices() const { return notices_; }

  /// Saves the state, or restores it into a new account with the same settings.
  void archive(base::Archive& state);

 private:
  /// What the model wants of one stock.
  struct Aim {
    double intraday_weight = 0;
    double daily_weight = 0;
    std::int64_t overnight_shares = 0;  // Sized with the last decision, before the close is known.
    double band_shares = 0;
    std::int64_t stale_bars = 0;
  };

  // Events, in account.cpp.
  void take(const market::StreamStart& start);
  void take(const market::DayOpen& open);
  void take(const market::Slice& slice);
  void take(const market::DayClose& close);
  void take(const market::StreamEnd&) {}
  void accrue(const market::DayOpen& open);
  void adjust(const market::Adjustment& adjustment);
  void fill(market::StockId stock, const market::Quote& quote, double price, market::Timestamp time);
  void mark(std::span<const market::Quote> quotes, bool is_new_bar);
  void reserve();

  // Orders and risk limits, in orders.cpp.
  void place_orders();
  void place_closing_orders();
  void order_toward(market::StockId stock, std::int64_t shares);
  double limited_weight(market::StockId stock, double weight);
  double gross_scale(double gross_weight);
  bool lost_too_much();
  void notify(const Notice& notice);

  AccountSettings settings_;
  Statement statement_;
  std::vector<Position> positions_;
  std::vector<Aim> aims_;
  std::vector<Liquidity> liquidity_;

  market::Session session_;
  double riskfree_level_ = 0;
  double equity_at_last_close_ = 0;
  State commanded_ = State::trading;
  bool warm_up_ = false;
  bool funded_ = false;  // Interest runs from the first decision after the warm-up.
  bool day_has_bars_ = false;
  bool loss_limit_hit_ = false;
  std::uint8_t noticed_today_ = 0;  // A bit for each kind.

  std::vector<Fill> fills_;
  std::vector<Notice> notices_;
};

}  // namespace indaba::engine
