#pragma once

// Results as lines for a terminal. Text from outside is made printable.

#include <string>

#include "analysis/analysis.hpp"
#include "analysis/edges.hpp"
#include "analysis/ranking.hpp"

namespace indaba::report {

/// The verdict.
std::string text_of(const analysis::Analysis& analysis);
/// The test must have a result.
std::string text_of(const analysis::ArbitrageTest& test);
std::string text_of(const stats::Overfitting& overfitting);
/// The test must have a result.
std::string text_of(const analysis::EdgeTest& test);
/// The best trials, and how much of their lead is luck.
std::string text_of(const analysis::Ranking& ranking);

}  // namespace indaba::report
