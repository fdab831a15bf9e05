#pragma once

#include <nlohmann/json.hpp>

#include "analysis/arbitrage.hpp"
#include "analysis/edges.hpp"
#include "analysis/verdict_line.hpp"
#include "stats/pbo.hpp"
#include "stats/performance.hpp"

namespace indaba::analysis {

using Json = nlohmann::ordered_json;

/// Puts the versions first, and indents all but lists of plain values.
std::string document(Json body);

Json not_testable(const std::string& reason);

template <class Value, class Convert>
Json json_of(const stats::Testable<Value>& value, Convert convert) {
  return value ? Json(convert(*value)) : not_testable(value.reason());
}

Json json_of(const stats::Testable<double>& value);
Json json_of(const stats::Performance& performance);
Json json_of(const ArbitrageTest& test);
Json json_of(const stats::Testable<stats::Overfitting>& overfitting);
Json json_of(const EdgeTest& test);
Json json_of(std::span<const market::Date> dates);
/// Null if there is none.
Json json_of(const std::optional<market::Date>& date);
Json json_of(const std::vector<VerdictLine>& findings);

}  // namespace indaba::analysis
