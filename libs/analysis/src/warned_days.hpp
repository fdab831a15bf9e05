#pragma once

#include <optional>
#include <string>

#include "analysis/analysis.hpp"

namespace indaba::analysis {

/// Names the warnings about the members' prices that could have made a false profit, and says how much was
/// made on their days. Empty if there were none on a day traded.
std::optional<std::string> doubt_from_warnings(const Analysis& analysis);

}  // namespace indaba::analysis
