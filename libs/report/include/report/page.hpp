#pragma once

#include <string>

#include "analysis/analysis.hpp"
#include "analysis/ranking.hpp"

namespace indaba::report {

// Each is one HTML file, with no script and nothing to fetch.
std::string page(const analysis::Analysis& analysis);
std::string page(const analysis::Ranking& ranking);

}  // namespace indaba::report
