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

  std::filesystem::path out;                  ///< If it is empty, nothing is written.
  std::vector<std::filesystem::path> merged;  ///< Other sweeps' folders, whose trials are taken in.
  Shard shard;
  /// Else the account, if the grid varies it or any trial is cost-aware, and otherwise net profit.
  std::optional<Measure> measure;
  std::optional<FoldLength> fold;  ///< Else a week with intraday data, and a month without.
  stats::SpaOptions spa;
  int blocks = 0;
  int jobs = 0;
};

/// Each throws InputError, listing the names that there are.
Measure measure_named(std::string_view name);
FoldLength fold_length_named(std::string_view name);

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
