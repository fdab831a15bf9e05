#pragma once

#include <functional>
#include <string>
#include <vector>

#include "config/config.hpp"
#include "store/run_folder.hpp"

namespace indaba::services {

/// Runs ingest and the learner in this process, over inproc sockets, with the configured files as the feed,
/// and finishes the folder. Returns what the user should know of the data. `on_progress` is called from
/// another thread.
std::vector<std::string> backtest(const config::Config& config, store::RunFolder& folder,
                                  const std::function<void(double)>& on_progress);

}  // namespace indaba::services
