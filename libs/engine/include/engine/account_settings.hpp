#pragma once

#include <optional>

namespace indaba::engine {

/// The `account` table. Money is in the data's price unit. A limit of 0 is off.
struct AccountSettings {
  double capital = 100'000'000;
  double band_percent = 0.5;       ///< Of equity: a smaller change to a holding is not worth an order.
  double max_volume_percent = 10;  ///< Of one bar's volume.

  double spread_bp = 10;  ///< From bid to offer; a fill pays half.
  double commission_bp = 3;
  double impact = 0.5;  ///< Times daily volatility times sqrt(shares / average daily volume).
  double borrow_annual_percent = 1;
  std::optional<double> transfer_tax_percent;  ///< On purchases; none if empty.

  double max_gross_percent = 200;  ///< Of equity, longs plus shorts.
  double max_stock_percent = 50;   ///< Of equity, in one stock.
  double max_daily_loss_percent = 10;
  int max_stale_bars = 12;  ///< After so many bars without a trade, a holding may only shrink.

  /// What each unit traded costs on average, before impact. Half of all trades are purchases.
  double linear_cost_bp() const {
    return spread_bp / 2 + commission_bp + 100 * transfer_tax_percent.value_or(0) / 2;
  }
  bool operator==(const AccountSettings&) const = default;
};

}  // namespace indaba::engine
