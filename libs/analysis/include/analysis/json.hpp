#pragma once

// Results for programs, as docs/analysis.md lays them out. Each is a whole document, with a format_version.

#include <string>

#include "analysis/analysis.hpp"
#include "analysis/edges.hpp"

namespace indaba::analysis {

std::string to_json(const Analysis& analysis);
std::string to_json(const ArbitrageTest& test);
std::string to_json(const stats::Testable<stats::Overfitting>& overfitting);
std::string to_json(const EdgeTest& test);

}  // namespace indaba::analysis
