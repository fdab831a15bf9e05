#include "analysis/census.hpp"

#include <algorithm>

namespace indaba::analysis {
namespace {

/// Groups are named in the order in which they first appear.
template <class NameOf>
Grouping grouped(const std::vector<model::Expert>& experts, NameOf name_of) {
  Grouping grouping;
  for (const auto& expert : experts) {
    const auto known = std::ranges::find(grouping.names, name_of(expert));
    grouping.of_expert.push_back(known - grouping.names.begin());
    if (known == grouping.names.end()) grouping.names.emplace_back(name_of(expert));
  }
  return grouping;
}

std::string_view rule_name_of(const model::Expert& expert) { return expert.rule; }

}  // namespace

Census::Census(const std::vector<model::Expert>& experts, std::size_t days)
    : sampled_(stats::spread_indices(experts.size(), Population::kMostExperts)), wealth_(experts.size(), 1) {
  auto rules = grouped(experts, rule_name_of);
  rule_of_ = std::move(rules.of_expert);
  for (const auto& name : rules.names) population_.rules.push_back({name});
  population_.size = experts.size();
  population_.days = stats::spread_indices(days, Population::kMostDays);
  for (const auto expert : sampled_) population_.experts.push_back(experts[expert]);
  population_.wealth = {sampled_.size(), population_.days.size()};
}

void Census::close_day(const std::vector<double>& wealth, bool restarts) {
  std::vector<stats::Summary> by_rule(population_.rules.size());
  for (std::size_t expert = 0; expert < wealth_.size(); ++expert) {
    const double before = wealth_[expert];
    wealth_[expert] = restarts ? before * wealth[expert] : wealth[expert];
    population_.rules[rule_of_[expert]].daily_profit.add(before > 0 ? wealth_[expert] / before - 1 : 0);
    by_rule[rule_of_[expert]].add(wealth_[expert]);
  }
  const auto sample = std::ranges::find(population_.days, day_++);
  if (sample == population_.days.end()) return;
  for (std::size_t row = 0; row < sampled_.size(); ++row) {
    population_.wealth(row, sample - population_.days.begin()) = wealth_[sampled_[row]];
  }
  for (std::size_t rule = 0; rule < by_rule.size(); ++rule) {
    population_.rules[rule].mean_wealth.push_back(by_rule[rule].mean());
  }
}

Population Census::finish() && {
  const auto ranks = stats::ranks_from_greatest(wealth_);
  for (std::size_t expert = 0; expert < wealth_.size(); ++expert) {
    auto& rule = population_.rules[rule_of_[expert]];
    rule.terminal_wealth.add(wealth_[expert]);
    rule.mean_rank += ranks[expert];
  }
  for (auto& rule : population_.rules) rule.mean_rank /= static_cast<double>(rule.terminal_wealth.count());
  return std::move(population_);
}

Grouping by_cluster(const Population& population) {
  return grouped(population.experts, [](const model::Expert& expert) { return expert.cluster; });
}

Grouping by_rule(const Population& population) { return grouped(population.experts, rule_name_of); }

ExpertMap scored(const stats::Testable<stats::LatentMap>& map, const Population& population) {
  if (!map) return {map, stats::NotTestable{map.reason()}, stats::NotTestable{map.reason()}};
  return {map, stats::silhouette(map->points, by_cluster(population).of_expert),
          stats::silhouette(map->points, by_rule(population).of_expert)};
}

}  // namespace indaba::analysis
