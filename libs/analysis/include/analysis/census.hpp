#pragma once

#include <string>
#include <vector>

#include "model/model.hpp"
#include "stats/descriptive.hpp"
#include "stats/latent_map.hpp"

namespace indaba::analysis {

struct RuleSummary {
  std::string rule;
  stats::Summary terminal_wealth;
  double mean_rank = 0;             ///< By terminal wealth among all experts, from 1 for the richest.
  stats::Summary daily_profit;      ///< Over all its experts and days.
  std::vector<double> mean_wealth;  ///< On the sampled days.
};

/// The experts' wealth, before costs. In an intraday run each day's closing values are chained.
struct Population {
  static constexpr std::size_t kMostDays = 120;
  static constexpr std::size_t kMostExperts = 2000;

  std::size_t size = 0;
  std::vector<RuleSummary> rules;
  // Curves are kept for an even sample of the days and experts, which is all of them up to the limits above.
  std::vector<std::size_t> days;
  std::vector<model::Expert> experts;
  stats::Matrix wealth;  ///< A row for each of those experts, a column for each of those days.
};

/// Follows the experts through a run of known length.
class Census {
 public:
  Census(const std::vector<model::Expert>& experts, std::size_t days);

  /// `restarts` says that the wealth began the day at 1.
  void close_day(const std::vector<double>& wealth, bool restarts);
  Population finish() &&;

 private:
  Population population_;
  std::vector<std::size_t> rule_of_;  // Places in population_.rules.
  std::vector<std::size_t> sampled_;
  std::vector<double> wealth_;
  std::size_t day_ = 0;
};

/// The experts of a Population, sorted into named groups.
struct Grouping {
  std::vector<std::string> names;
  std::vector<std::size_t> of_expert;
};

Grouping by_cluster(const Population& population);
Grouping by_rule(const Population& population);

struct ExpertMap {
  stats::Testable<stats::LatentMap> map;
  stats::Testable<double> silhouette_by_cluster;
  stats::Testable<double> silhouette_by_rule;
};

ExpertMap scored(const stats::Testable<stats::LatentMap>& map, const Population& population);

}  // namespace indaba::analysis
