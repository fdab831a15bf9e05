#pragma once

#include <string>
#include <vector>

#include "store/run_summary.hpp"

namespace indaba::store {

/// What a user should be warned of, one plain line each.
std::vector<std::string> doubts_about(const RunSummary::Outline& run, const config::Config& config);

/// What was traded and how it ended, as printable lines.
std::string summary_of(const RunSummary::Outline& run, const config::Config& config);

}  // namespace indaba::store
