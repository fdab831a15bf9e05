#include "analysis/census.hpp"

#include <algorithm>
#include <tuple>
#include <utility>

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

void Census::follow(const std::vector<model::Expert>& experts) {
  const auto key_of = [](const model::Expert& expert) {
    return std::tuple{expert.rule, expert.cluster, expert.n1, expert.n2};
  };
  std::map<std::tuple<std::string, std::string, int, int>, Record> known;
  for (std::size_t i = 0; i < experts_.size(); ++i) known[key_of(experts_[i])] = std::move(records_[i]);
  experts_ = experts;
  records_.clear();
  for (const auto& expert : experts_) {
    auto found = known.extract(key_of(expert));
    records_.push_back(
        found ? std::move(found.mapped())
              : Record{1, day_ > 0, &daily_profit_by_rule_[expert.rule], std::vector(days_sampled_, 1.0)});
  }
}

void Census::close_day(const std::vector<model::Expert>& experts, const std::vector<double>& wealth,
                       bool restarts) {
  if (experts != experts_) follow(experts);
  const bool is_sampled = std::ranges::binary_search(days_, day_++);
  days_sampled_ += is_sampled ? 1 : 0;
  for (std::size_t expert = 0; expert < records_.size(); ++expert) {
    auto& record = records_[expert];
    const double before = record.wealth;
    record.wealth = restarts ? before * wealth[expert] : wealth[expert];
    if (!std::exchange(record.is_new, false))
      record.daily_profit->add(before > 0 ? record.wealth / before - 1 : 0);
    if (is_sampled) record.on_sampled_days.push_back(record.wealth);
  }
}

Population Census::finish() && {
  Population population{.size = experts_.size(), .days = days_};
  const auto rules = grouped(experts_, rule_name_of);
  std::vector<double> wealth;
  wealth.reserve(records_.size());
  for (const auto& record : records_) wealth.push_back(record.wealth);
  const auto ranks = stats::ranks_from_greatest(wealth);
  for (const auto& name : rules.names) {
    RuleSummary rule{.rule = name, .daily_profit = daily_profit_by_rule_[name]};
    std::vector<stats::Summary> by_day(days_sampled_);
    for (std::size_t expert = 0; expert < records_.size(); ++expert) {
      if (rules.of_expert[expert] != population.rules.size()) continue;
      rule.terminal_wealth.add(wealth[expert]);
      rule.mean_rank += ranks[expert];
      for (std::size_t day = 0; day < by_day.size(); ++day)
        by_day[day].add(records_[expert].on_sampled_days[day]);
    }
    rule.mean_rank /= static_cast<double>(rule.terminal_wealth.count());
    for (const auto& day : by_day) rule.mean_wealth.push_back(day.mean());
    population.rules.push_back(std::move(rule));
  }

  const auto sample = stats::spread_indices(experts_.size(), Population::kMostExperts);
  population.wealth = {sample.size(), days_sampled_};
  for (std::size_t row = 0; row < sample.size(); ++row) {
    population.experts.push_back(experts_[sample[row]]);
    for (std::size_t day = 0; day < days_sampled_; ++day)
      population.wealth(row, day) = records_[sample[row]].on_sampled_days[day];
  }
  return population;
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
