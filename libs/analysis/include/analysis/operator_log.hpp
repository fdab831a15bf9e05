#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/stored_run.hpp"
#include "market/price_unit.hpp"

namespace indaba::analysis {

/// What an operator told a live run.
struct OperatorAction {
  store::Command::Kind kind = store::Command::Kind::halt;
  std::string given_at;
  std::optional<market::Date> date;  ///< The market's latest day by then, if the journal tells.
  std::string what;                  ///< `halt`, `a deposit of 5,000 USD`, `a change of settings`.
  double amount = 0;                 ///< Of a transfer.
  std::vector<std::string> differences;
};

std::vector<OperatorAction> operator_log(const Run& run, const market::PriceUnit& unit);

/// A sentence each for the halts, the transfers and the changes, if there are any.
std::vector<std::string> describe(const std::vector<OperatorAction>& log);

}  // namespace indaba::analysis
