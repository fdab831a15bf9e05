#pragma once

#include <string>
#include <vector>

#include "analysis/trading_costs.hpp"

namespace indaba::engine {
class Engine;
}

namespace indaba::analysis {

/// What the cost-aware policy learned, and how much it held. A rule's theta is 0 while it is not in use.
struct PolicyHistory {
  static constexpr std::size_t kMostDays = 250;

  struct Rule {
    std::string name;
    std::vector<double> daily_theta;  ///< At the close of each sampled day.
    std::vector<double> intraday_theta;
  };

  std::vector<std::size_t> days;  ///< An even sample.
  std::vector<Rule> rules;

  // For every day.
  std::vector<double> daily_leverage;     ///< At the close.
  std::vector<double> intraday_leverage;  ///< The day's highest.
  std::vector<double> account_leverage;   ///< Longs plus shorts over equity, at the close.

  std::vector<std::string> explanation;  ///< Why the books ended as they did.
};

/// Follows the policy through a run of known length.
class PolicyRecorder {
 public:
  explicit PolicyRecorder(std::size_t days);

  /// After each event that had a step.
  void take_steps(const engine::Engine& engine);
  void close_day(const engine::Engine& engine);

  /// Over the steps under this policy. If its cost changed, each counts by the amount that was traded under
  /// it.
  AssumedCost cost() const;
  PolicyHistory finish(const engine::Engine& engine) &&;

 private:
  PolicyHistory history_;
  double highest_today_ = 0;
  engine::Gap seen_;
  engine::Gap under_the_policy_;
  double assumed_in_all_ = 0;
  double latest_cost_ = 0;
};

}  // namespace indaba::analysis
