#pragma once

#include <vector>

#include "model/settings.hpp"

namespace indaba::config {

/// The built-in JSE sectors, which are the clusters unless a `clusters` table is given.
const std::vector<model::Cluster>& jse_sectors();

}  // namespace indaba::config
