#pragma once

// Why a book is as it is, in words that the log, the status and a backtest's summary share.

#include <string>
#include <vector>

#include "model/model.hpp"

namespace indaba::engine {

/// The cost-aware policy's strongest forecast, against the cost that it must beat. Empty under the paper's.
std::string describe_forecast(const model::Model& model, model::Book book);
/// The rules that it trusts most, and those that it fades most. Empty under the paper's policy.
std::string describe_trust(const model::Model& model, model::Book book);
/// The rules whose experts are richest, which the paper's policy follows.
std::string describe_leading_rules(const model::Model& model);

/// A line or two for each book that trades.
std::vector<std::string> explain_books(const model::Model& model, bool intraday);

}  // namespace indaba::engine
