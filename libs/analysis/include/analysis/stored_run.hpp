#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "analysis/books.hpp"
#include "store/run_settings.hpp"

namespace indaba::analysis {

/// The repairs made to a run's data, or the warnings about it.
struct DataFindings {
  struct Count {
    std::string kind;
    std::size_t count = 0;
  };
  struct Case {
    std::string kind;
    std::string symbol;
    std::string time;
    std::string place;
    std::string detail;
  };

  std::vector<Count> counts;
  std::vector<Case> cases;  ///< Perhaps not all that are counted.
  std::vector<std::string> general;
};

struct DataRecord {
  std::vector<std::string> inputs;  ///< Paths.
  DataFindings repairs;
  DataFindings warnings;
};

/// What a run's folder holds. It has at least one step.
struct Run {
  std::string name;
  config::Config config;              ///< What it began with.
  std::vector<std::string> universe;  ///< Every stock that was ever a member.
  DataRecord data;
  std::vector<store::Command> commands;
  std::vector<std::string> stuck;  ///< A sentence for each position that is.
  std::vector<BookedStep> steps;
  /// A live run's may end in mid-day, and are missing if ingest ran on another host.
  std::vector<market::Event> events;
};

/// All but the steps and the events, from the text of run.json. Throws InputError if it is damaged.
Run run_from(const std::string& name, const std::string& manifest);

/// Needs nothing outside the folder. Throws InputError, naming the file, if it is incomplete or damaged.
Run read_run(const std::filesystem::path& folder);
/// Two of its parts: all but the steps and the events, and the steps.
Run read_manifest(const std::filesystem::path& folder);
std::vector<BookedStep> read_steps(const std::filesystem::path& folder, double first_capital);

}  // namespace indaba::analysis
