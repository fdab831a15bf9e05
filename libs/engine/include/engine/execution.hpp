#pragma once

#include <span>
#include <vector>

#include "engine/liquidity.hpp"
#include "engine/risk_limits.hpp"

namespace indaba::engine {

/// The only stage that pretends: it turns targets into orders for whole shares, and fills them as a market
/// might have. A real broker would take its place, and leave the others alone.
class Execution {
 public:
  explicit Execution(const AccountSettings& settings) : settings_(settings) {}

  void change(const AccountSettings& settings) { settings_ = settings; }
  void add_stock(std::span<const market::Listing::Day> history);

  /// Replaces the orders, and sizes those for the close before its prices are known.
  void order(std::span<const Target> targets, const Ledger& ledger);
  /// Replaces the orders with those that were sized for the close.
  void order_for_the_close(std::span<const Target> targets, const Ledger& ledger);
  void cancel_orders();

  /// Call it before the ledger takes the adjustment.
  void adjust(const market::Adjustment& adjustment, const Ledger& ledger);
  /// Turns a delisted stock's shares into cash, for no fee.
  void settle(market::StockId stock, double price, const market::Session& session, Ledger& ledger);

  // Each fills what it can of the orders, and learns of the market's liquidity. Nothing fills in a warm-up.
  void open_day(const market::DayOpen& open);
  void trade(const market::Slice& slice, Ledger& ledger);
  /// At the closing prices after a day of bars, and otherwise at the day's open.
  void trade(const market::DayClose& close, bool day_had_bars, Ledger& ledger);

  /// Since `forget_fills`.
  std::span<const Fill> fills() const { return fills_; }
  void forget_fills() { fills_.clear(); }
  /// Still to buy, or to sell if negative.
  std::int64_t ordered(market::StockId stock) const { return stocks_[stock].ordered; }
  /// The trading days in a row on which not one share could have been filled.
  int idle_days(market::StockId stock) const { return stocks_[stock].idle_days; }

  void archive(base::Archive& state);

 private:
  struct Stock {
    std::int64_t ordered = 0;
    std::int64_t overnight_shares = 0;
    double band_shares = 0;
    int idle_days = 0;
    Liquidity liquidity;

    void archive(base::Archive& state) {
      state(ordered, overnight_shares, band_shares, idle_days, liquidity);
    }
  };

  void order_toward(Stock& stock, std::int64_t shares, std::int64_t held, const Target& target);
  double most_shares(const market::StockBar& stock_bar) const;
  void fill(market::StockId id, const market::StockBar& stock_bar, double price, market::Timestamp time,
            Ledger& ledger);

  AccountSettings settings_;
  std::vector<Stock> stocks_;
  std::chrono::seconds utc_offset_{};
  bool warm_up_ = false;
  std::vector<Fill> fills_;
};

}  // namespace indaba::engine
