#pragma once

#include <map>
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

/// Follows the experts through a run of known length. One that comes later has a wealth of 1 until then, and
/// one that a change of settings removes is left out.
class Census {
 public:
  explicit Census(std::size_t days) : days_(stats::spread_indices(days, Population::kMostDays)) {}

  /// `restarts` says that the wealth began the day at 1.
  void close_day(const std::vector<model::Expert>& experts, const std::vector<double>& wealth, bool restarts);
  Population finish() &&;

 private:
  struct Record {
    double wealth = 1;
    bool is_new = false;  // Its wealth may have been made while a new model learned from the past.
    stats::Summary* daily_profit = nullptr;
    std::vector<double> on_sampled_days;
  };

  void follow(const std::vector<model::Expert>& experts);

  std::vector<std::size_t> days_;
  std::vector<model::Expert> experts_;
  std::vector<Record> records_;
  std::map<std::string, stats::Summary> daily_profit_by_rule_;
  std::size_t day_ = 0;
  std::size_t days_sampled_ = 0;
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
