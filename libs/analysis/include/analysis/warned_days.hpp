#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "analysis/analysis.hpp"

namespace indaba::analysis {

/// Names the warnings and repairs of the members' prices that could have made a false profit, and says how
/// much was made on their days. Empty if there were none on a day traded.
std::optional<std::string> doubt_from_warnings(const Analysis& analysis);
/// The same for a run's folder. It reads the steps only if the data had such a warning, and never the events.
std::optional<std::string> doubt_from_warnings(const std::filesystem::path& folder);

/// The warnings about whole files that bear on every day's profit.
std::vector<std::string> undated_doubts(const DataRecord& data);

}  // namespace indaba::analysis
