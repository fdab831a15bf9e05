#pragma once

#include <string>

#include "analysis/analysis.hpp"

namespace indaba::report {

/// The whole report as one HTML file, with no script and nothing to fetch.
std::string page(const analysis::Analysis& analysis);

}  // namespace indaba::report
