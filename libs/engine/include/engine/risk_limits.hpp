#pragma once

#include <span>
#include <vector>

#include "engine/account_settings.hpp"
#include "engine/ledger.hpp"

namespace indaba::engine {

/// What to hold of one stock, as fractions of equity.
struct Target {
  double weight = 0;
  double overnight_weight = 0;  ///< What stays when the intraday book is closed.
  bool may_only_shrink = false;

  void archive(base::Archive& state) { state(weight, overnight_weight, may_only_shrink); }
};

/// The stage between the policy and execution: it cuts what the model wants down to what the risk limits and
/// the operator allow. It reads the ledger, and changes nothing in it.
class RiskLimits {
 public:
  explicit RiskLimits(const AccountSettings& settings);

  void change(const AccountSettings& settings) { settings_ = settings; }
  void add_stock();

  /// Each book has a weight for each of the members, and any more are ignored. Other stocks are not wanted.
  void want(std::span<const market::StockId> members, std::span<const double> intraday_book,
            std::span<const double> daily_book);
  void command(State state) { commanded_ = state; }
  void delist(market::StockId stock) { stocks_[stock].delisted = true; }
  /// Works the targets out anew.
  void set_targets(const Ledger& ledger);

  /// Nothing is said of a warm-up day.
  void open_day(bool warm_up);
  /// Counts the bars without a trade.
  void observe(std::span<const market::StockBar> stock_bars, bool is_new_bar);
  /// Within the day. Returns whether the limit on the day's loss has just been hit.
  bool check_loss(const Ledger& ledger);
  /// The intraday book is closed, so only the overnight weights are wanted.
  void end_intraday_book();
  void close_day(const Ledger& ledger);
  /// Money paid in or out is neither a gain nor a loss.
  void rescale_equity(double factor) { equity_at_last_close_ *= factor; }

  State state() const;
  /// By StockId.
  std::span<const Target> targets() const { return targets_; }
  /// The weight to publish: a target, but what is held where that may not grow or is halted.
  double weight_to_hold(market::StockId stock, double target, const Ledger& ledger) const;

  /// The limits that took effect since `forget_notices`. Each kind is given at most once a day.
  std::span<const Notice> notices() const { return notices_; }
  void forget_notices() { notices_.clear(); }

  void archive(base::Archive& state);

 private:
  struct Stock {
    double intraday_weight = 0;
    double daily_weight = 0;
    std::int64_t stale_bars = 0;
    bool delisted = false;

    void archive(base::Archive& state) { state(intraday_weight, daily_weight, stale_bars, delisted); }
  };

  double limited_weight(market::StockId stock, double weight);
  double gross_scale(double gross_weight);
  bool lost_too_much(const Ledger& ledger);
  void notify(const Notice& notice);

  AccountSettings settings_;
  std::vector<Stock> stocks_;
  std::vector<Target> targets_;
  double equity_at_last_close_ = 0;
  State commanded_ = State::trading;
  bool loss_limit_hit_ = false;
  bool warm_up_ = false;
  std::uint8_t noticed_today_ = 0;  // A bit for each kind.
  std::vector<Notice> notices_;
};

}  // namespace indaba::engine
