#pragma once

#include <optional>
#include <vector>

#include "experts/experts.hpp"

namespace indaba::model {

/// The wealth of every expert that there could be, which outlasts any set of members.
struct WealthTable {
  /// By cluster, as in a Roster, and then by kind of expert. Empty for a cluster that has never had a member.
  std::vector<std::vector<double>> by_cluster;

  void archive(base::Archive& state) { state(by_cluster); }
};

/// The experts for one set of members: a run for each book, and the wealth that the two share. Experts of a
/// cluster without a member hold nothing and keep their wealth.
class ExpertPool {
 public:
  ExpertPool(const Settings& settings, const formula::RuleSet& own_rules, const Roster& roster, bool intraday,
             WealthTable wealth, const Kernels& kernels);
  ExpertPool(const ExpertPool&) = delete;
  ExpertPool& operator=(const ExpertPool&) = delete;

  Experts& run(Book book);
  const Population& population() const { return population_; }

  /// The overnight reset.
  void reset_wealth();
  WealthTable wealth_table() const;
  /// Those of every cluster that has had a member, and their wealth.
  const std::vector<Expert>& experts() const { return experts_; }
  std::vector<double> wealth() const;

  /// All but the wealth, which is the constructor's to restore.
  void archive(base::Archive& state);

 private:
  void load_wealth();

  Population population_;
  WealthTable table_;  // Out of date for the clusters that have members.
  std::vector<Block> wealth_;
  std::vector<Expert> experts_;
  Experts daily_;
  std::optional<Experts> intraday_;
};

}  // namespace indaba::model
