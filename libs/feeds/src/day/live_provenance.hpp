#pragma once

// The live feeds' part of run.json, which is also where they keep the day on which the account starts and
// the basis of the risk-free level.

#include <optional>
#include <string>

#include "day/cash_index.hpp"
#include "market/time.hpp"

namespace indaba::feeds {

std::optional<market::Date> stored_live_from(const std::string& stored);
CashBasis stored_cash_basis(const std::string& stored);

/// `current`, from files::provenance_json, on top of what was `stored` when the process started.
std::string live_provenance(const std::string& stored, const std::string& current, const std::string& feed,
                            market::Date live_from, const CashBasis& cash);

}  // namespace indaba::feeds
