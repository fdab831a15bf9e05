#pragma once

#include <string>
#include <vector>

#include "files/history.hpp"

namespace indaba::files {

/// One warning for each way in which the clusters or the ranking do not suit the data.
std::vector<std::string> misfits_of(const config::Config& config, const History& history);

}  // namespace indaba::files
