#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "store/run_folder.hpp"

namespace indaba::services {

struct Audit {
  std::uint64_t events = 0;
  std::uint64_t decisions = 0;
  std::uint64_t fills = 0;
  std::string first_difference;  ///< Empty if there is none.
};

/// Reruns a live run from its journal, with its stored configuration and commands, and holds every decision
/// and fill against what it stored. `folder`, if given, gets the rerun's results.
Audit audit(const std::filesystem::path& state, const std::vector<std::string>& overrides,
            store::RunFolder* folder);

}  // namespace indaba::services
