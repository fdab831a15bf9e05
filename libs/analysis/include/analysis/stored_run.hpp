#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "analysis/books.hpp"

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

/// What an operator told a live run's account to do.
struct OperatorCommand {
  std::string command;  ///< `halt`, `halt_and_flatten` or `resume`.
  std::string given_at;
};

/// A sentence that lists them.
std::string describe(const std::vector<OperatorCommand>& commands);

/// What a run's folder holds. It has at least one step.
struct Run {
  std::string name;
  config::Config config;
  std::vector<std::string> universe;
  DataRecord data;
  std::vector<OperatorCommand> commands;
  std::vector<BookedStep> steps;
  /// A live run's may end in mid-day, and are missing if ingest ran on another host.
  std::vector<market::Event> events;
};

/// Needs nothing outside the folder. Throws InputError, naming the file, if it is incomplete or damaged.
Run read_run(const std::filesystem::path& folder);

}  // namespace indaba::analysis
