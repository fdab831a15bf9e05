#pragma once

#include <filesystem>
#include <optional>
#include <string>

#include "analysis/trial.hpp"

namespace indaba::analysis {

/// 128 bits of SHA-256, in hexadecimal.
std::string digest(std::string_view text);

/// A sweep's finished trials, one file each. A file is named for the digest of its configuration and records
/// that of its data, so any number of processes can share the folder, and nothing stale is ever reused.
class TrialStore {
 public:
  explicit TrialStore(const std::filesystem::path& sweep_folder) : folder_(sweep_folder / "trials") {}

  static std::string name_for(const config::Config& config);

  const std::filesystem::path& folder() const { return folder_; }
  std::size_t size() const;
  /// Whether version 0.1 stored a trial here. Those lack holdings, so they are run again.
  bool was_begun_by_version_0_1() const;
  bool has(const std::string& name) const;
  /// Empty if the trial is absent, damaged, or was run on other data.
  std::optional<Trial> read(const std::string& name, const std::string& data_digest) const;
  void write(const std::string& name, const std::string& data_digest, const Trial& trial) const;

 private:
  std::filesystem::path folder_;
};

}  // namespace indaba::analysis
