#pragma once

#include <string>
#include <vector>

#include "support/files.hpp"

namespace indaba::test {

/// A generated market in a folder of its own, with a configuration that keeps to free loopback ports.
class Study {
 public:
  explicit Study(int days, int stocks = 6, int seed = 1);

  std::filesystem::path operator/(const std::string& name) const { return folder_ / name; }
  std::filesystem::path write(const std::string& name, const std::string& content) const {
    return folder_.write(name, content);
  }
  std::string config_file() const { return folder_ / "case.toml"; }
  std::string state() const { return folder_ / "state"; }

  /// `indabad COMMAND --config ...`, with --state for a service, and a --set for each setting.
  std::vector<std::string> indabad(const std::string& command,
                                   const std::vector<std::string>& settings = {}) const;

  // Each returns the run's folder, and throws if the program fails.
  std::filesystem::path backtest(const std::string& name = "backtest") const;
  std::filesystem::path exported() const;

 private:
  TempDir folder_;
};

/// Where two runs' CSV files first differ; empty if they are the same, byte for byte.
std::string first_difference(const std::filesystem::path& run, const std::filesystem::path& other);

}  // namespace indaba::test
