#pragma once

#include "config/config.hpp"
#include "market/cash_rate.hpp"

namespace indaba::files {

/// The dated levels of riskfree.file, or else the constant riskfree.annual_percent.
market::CashRate read_cash_rate(const config::Config& config);

}  // namespace indaba::files
