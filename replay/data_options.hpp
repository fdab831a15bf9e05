#pragma once

#include "cli/program.hpp"

namespace indaba::replay {

/// --bars, --daily and --strict, for the commands that read a history.
struct DataOptions {
  void add_to(cli::Command& command);
  /// The configuration with these options applied.
  config::Config load(cli::ConfigSource source) const;

  std::filesystem::path bars;
  std::filesystem::path daily;
  bool strict = false;
};

}  // namespace indaba::replay
