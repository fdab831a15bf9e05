#include "experts/workspace.hpp"

namespace indaba::model {

WideWorkspace::WideWorkspace(const Population& population) {
  if (!population.is_wide) return;
  const std::size_t blocks = blocks_for(population.stocks());
  const std::size_t n = population.longest_short();
  returns.resize(population.returns_span() * blocks);
  scaled.resize((2 * n + 2) * blocks);
  sorted.resize(2 * n * blocks);
  by_stock.resize(5 * blocks);
  system.resize(n * blocks_for(n + 2));
  order.resize(population.stocks());
}

FactorWorkspace::FactorWorkspace(const Population& population) {
  if (population.is_wide || !population.has_zbcrp()) return;
  const auto room_for = [](std::size_t size) {
    return triangle_index(size + 2) + size + 2 + kLargestGroup * size;
  };
  std::size_t total = 0;
  for (const ClusterMembers& cluster : population.clusters) total += room_for(cluster.stocks.size());
  blocks = std::make_unique<Block[]>(total);
  Block* room = blocks.get();
  for (const ClusterMembers& cluster : population.clusters) {
    const std::size_t size = cluster.stocks.size();
    Block* pivots = room + triangle_index(size + 2);
    clusters.push_back({cluster.stocks, cluster.offset, room, room + triangle_index(size),
                        room + triangle_index(size + 1), pivots, pivots + size + 2});
    room += room_for(size);
  }
}

Workspace::Workspace(const Population& population)
    : buys(bit_blocks_for(population.signals.size())),
      sells(buys.size()),
      values(population.stocks()),
      by_cell(kLargestGroup * population.cells.size()),
      by_cluster(kLargestGroup * population.clusters.size()),
      anticor_stocks(population.summed_stocks()),
      triangle(population.anticor_wealth ? triangle_index(population.summed_stocks()) : 0),
      factors(population),
      wide(population),
      formula_rows(population.own_rules->variants.size()) {
  for (auto& blocks : by_stock) blocks.resize(population.stocks() + kLanes);
}

}  // namespace indaba::model
