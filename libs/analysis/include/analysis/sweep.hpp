#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "analysis/grid.hpp"
#include "analysis/ranking.hpp"
#include "analysis/workers.hpp"

namespace indaba::analysis {

struct SweepOptions {
  static constexpr std::size_t kMostTrialsToRun = 10'000;

  std::filesystem::path out;
  std::vector<std::filesystem::path> merged;  ///< Other sweeps' folders, whose trials are taken in.
  Shard shard;
  std::optional<Measure> measure;  ///< Else the account if the grid varies it, and net profit if not.
  int blocks = 0;
  int jobs = 0;
};

struct SweepResult {
  std::size_t ran = 0;
  std::size_t reused = 0;
  std::size_t data_loads = 0;
  std::vector<std::string> data_summary;  ///< What reading the data inferred and repaired.
  std::optional<Ranking> ranking;         ///< Empty while other shards' trials are missing.
};

/// Runs the shard's trials that `out` does not yet hold, storing each as it ends. Once every trial of the
/// grid is there, it ranks them and writes sweep.csv and sweep.json. Bad input throws InputError.
SweepResult sweep(const Grid& grid, const SweepOptions& options, const Progress& progress);

}  // namespace indaba::analysis
