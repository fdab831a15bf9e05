#pragma once

// What the statistical commands share.

#include <filesystem>

#include "analysis/arbitrage.hpp"
#include "cli/program.hpp"
#include "files/table.hpp"
#include "stats/spa.hpp"

namespace indaba::replay {

struct MinTFlags {
  double level = stats::MinTOptions{}.level;
  int simulations = stats::MinTOptions{}.simulations;
  int seed = 1;
  int skip = 0;
  int periods = 0;

  void add_to(cli::Command& command);
  stats::MinTOptions options() const { return {level, simulations, static_cast<std::uint64_t>(seed)}; }
};

/// All but the seed.
void add_bootstrap_options(cli::Command& command, stats::SpaOptions& options);
void add_seed_option(cli::Command& command, int& seed);
void add_blocks_option(cli::Command& command, int& blocks);
void add_jobs_option(cli::Command& command, int& jobs);

/// Reads anyone's columns of numbers, and says on stderr what it inferred.
files::Table read_numbers(const std::filesystem::path& file, const cli::ConfigSource& source);
[[noreturn]] void refuse(const std::filesystem::path& file, const files::LateStart& column);

struct Trials {
  std::vector<std::string> names;
  stats::Matrix values;
};

/// Takes each column of numbers as a trial, unless it only counts the rows.
Trials read_trials(const std::filesystem::path& file, const cli::ConfigSource& source);

/// Warns of each --set of a key that is not among `used`, with the reason.
void warn_of_unused_keys(const cli::ConfigSource& source, const std::vector<std::string>& used,
                         std::string_view reason);

/// Writes a line to stderr.
void tell(const std::string& line);

}  // namespace indaba::replay
