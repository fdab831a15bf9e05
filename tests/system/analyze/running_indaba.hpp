#pragma once

#include <stdexcept>

#include <nlohmann/json.hpp>

#include "support/process.hpp"

namespace indaba::test {

/// Runs indaba, and returns its stdout. Throws, with its stderr, unless it succeeds.
inline std::string indaba(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), "indaba");
  const auto outcome = run(arguments);
  if (outcome.status != 0) throw std::runtime_error(outcome.err);
  return outcome.out;
}

/// Runs indaba, and returns its stderr if it ends with the status for bad input.
inline std::string refusal_of(std::vector<std::string> arguments) {
  arguments.insert(arguments.begin(), "indaba");
  const auto outcome = run(arguments);
  return outcome.status == 2 ? outcome.err : "(the status was " + std::to_string(outcome.status) + ")";
}

inline nlohmann::json read_json(const std::filesystem::path& path) {
  return nlohmann::json::parse(read_file(path));
}

/// A synthetic market of six stocks in `folder`; returns its configuration.
inline std::string generated_market(const std::filesystem::path& folder, int days) {
  indaba({"generate", "--out", folder, "--days", std::to_string(days), "--stocks", "6"});
  return folder / "case.toml";
}

}  // namespace indaba::test
