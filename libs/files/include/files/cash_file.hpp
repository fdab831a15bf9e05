#pragma once

#include <optional>

#include "config/config.hpp"
#include "files/history.hpp"
#include "market/cash_rate.hpp"

namespace indaba::files {

/// The dated levels of riskfree.file, or else the constant riskfree.annual_percent.
market::CashRate read_cash_rate(const config::Config& config);

/// The same, with the file that it came from.
struct CashSource {
  market::CashRate rate;
  std::optional<Input> input;
  market::Date last_date;  ///< Of the file's last level.

  /// A warning, if the file ends long before `date`.
  std::optional<std::string> stale_by(market::Date date) const;
};
CashSource read_cash_source(const config::Config& config);

}  // namespace indaba::files
