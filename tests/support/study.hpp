#pragma once

#include <string>
#include <vector>

#include "support/files.hpp"

namespace indaba::test {

/// The `bus` and `monitor` tables, with free loopback ports.
std::string free_endpoints_toml();

/// The cost-aware policy, keen enough to trade a planted reversal within days.
inline constexpr const char* kKeenPolicy = "[policy]\nkind = 'cost_aware'\ncost_bp = 1\nprior = 500\n";
/// A signal rule and a score rule, which between them keep every kind of state that formulas have.
inline constexpr const char* kOwnRules =
    "[rules.breakout]\nbuy = 'close > delay(ts_max(high, n), 1)'\nsell = 'close < ema(low, n)'\nn = [2, 9]\n"
    "[rules.reversal]\nscore = '-rank(sum(returns, n)) - correlation(close, volume, n)'\nn = [3, 20]\n";

/// A generated market in a folder of its own, with a configuration that keeps to free loopback ports.
class Study {
 public:
  explicit Study(int days, int stocks = 6, int seed = 1, double reversion = 0);

  /// Adds to the configuration.
  void configure(const std::string& tables) const;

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
