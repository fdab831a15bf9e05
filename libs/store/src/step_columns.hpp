#pragma once

// The columns of numbers in pnl.csv and account.csv.

#include <array>

#include "engine/records.hpp"
#include "model/step.hpp"

namespace indaba::store {

inline constexpr std::array kPnlColumns{"gross",       "cost",       "net",        "wealth",
                                        "wealth_net",  "cash_index", "look_ahead", "cost_direct",
                                        "cost_spread", "cost_impact"};

inline std::array<double, kPnlColumns.size()> cells_of(const model::Step& step) {
  return {step.gross,      step.cost.total(), step.net,         step.wealth,      step.wealth_net,
          step.cash_index, step.look_ahead,   step.cost.direct, step.cost.spread, step.cost.impact};
}

inline constexpr std::array kAccountColumns{"cash",     "equity",     "other",    "exposure", "turnover",
                                            "spread",   "commission", "impact",   "tax",      "borrowing",
                                            "interest", "dividends",  "deposits", "capital"};

inline std::array<double, kAccountColumns.size()> cells_of(const engine::Statement& account) {
  return {account.cash,     account.equity,     account.other(),  account.exposure, account.turnover,
          account.spread,   account.commission, account.impact,   account.tax,      account.borrowing,
          account.interest, account.dividends,  account.deposits, account.capital};
}

/// Only a run with deposits or withdrawals has the last two.
constexpr std::size_t account_columns(bool with_transfers) {
  return kAccountColumns.size() - (with_transfers ? 0 : 2);
}

}  // namespace indaba::store
