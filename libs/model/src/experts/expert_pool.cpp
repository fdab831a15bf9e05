#include "experts/expert_pool.hpp"

#include <algorithm>

#include "base/assert.hpp"

namespace indaba::model {

ExpertPool::ExpertPool(const Settings& settings, const formula::RuleSet& own_rules, const Roster& roster,
                       bool intraday, WealthTable wealth, const Kernels& kernels)
    : population_(settings, own_rules, roster),
      table_(std::move(wealth)),
      wealth_(population_.occupied.size()),
      daily_(population_, wealth_, settings.universe.history_days, kernels) {
  if (intraday) intraday_.emplace(population_, wealth_, 0, kernels);
  table_.by_cluster.resize(roster.clusters.size());
  for (const auto& cluster : population_.clusters)
    table_.by_cluster[cluster.number].resize(population_.kinds.size(), 1);
  load_wealth();

  for (const auto& kind : population_.kinds) {
    for (std::size_t cluster = 0; cluster < table_.by_cluster.size(); ++cluster) {
      if (table_.by_cluster[cluster].empty()) continue;
      experts_.push_back({population_.rule_names[kind.rule],
                          cluster == 0 ? "all" : settings.clusters[cluster - 1].name, kind.n1, kind.n2});
    }
  }
}

Experts& ExpertPool::run(Book book) {
  INDABA_ASSERT(book == Book::daily || intraday_);
  return book == Book::daily ? daily_ : *intraday_;
}

void ExpertPool::reset_wealth() {
  for (auto& cluster : table_.by_cluster) std::ranges::fill(cluster, 1.0);
  load_wealth();
}

// A lane without an expert has no wealth, so that it adds nothing to the total.
void ExpertPool::load_wealth() {
  auto slot = population_.wealth_slots.begin();
  for (std::size_t kind = 0; kind < population_.kinds.size(); ++kind) {
    for (const auto& cluster : population_.clusters) {
      wealth_[*slot / kLanes].lane[*slot % kLanes] = table_.by_cluster[cluster.number][kind];
      ++slot;
    }
  }
}

WealthTable ExpertPool::wealth_table() const {
  WealthTable table = table_;
  auto slot = population_.wealth_slots.begin();
  for (std::size_t kind = 0; kind < population_.kinds.size(); ++kind) {
    for (const auto& cluster : population_.clusters) {
      table.by_cluster[cluster.number][kind] = wealth_[*slot / kLanes].lane[*slot % kLanes];
      ++slot;
    }
  }
  return table;
}

std::vector<double> ExpertPool::wealth() const {
  const WealthTable table = wealth_table();
  std::vector<double> wealth;
  wealth.reserve(experts_.size());
  for (std::size_t kind = 0; kind < population_.kinds.size(); ++kind) {
    for (const auto& cluster : table.by_cluster) {
      if (!cluster.empty()) wealth.push_back(cluster[kind]);
    }
  }
  return wealth;
}

void ExpertPool::archive(base::Archive& state) {
  state(daily_);
  if (intraday_) state(*intraday_);
}

}  // namespace indaba::model
