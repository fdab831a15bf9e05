#pragma once

#include "analysis/verdict.hpp"

namespace indaba::analysis {

/// The lines under a verdict's headline.
std::vector<VerdictLine> findings_of(const Analysis& analysis, Outcome outcome);

}  // namespace indaba::analysis
