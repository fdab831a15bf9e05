#include "analysis/benchmarks.hpp"

namespace indaba::analysis {

Benchmarks benchmarks_of(const stats::Matrix& relatives, std::uint64_t seed) {
  const auto rebalanced = [&](const stats::Testable<stats::Rebalanced>& best) -> stats::Testable<Benchmark> {
    if (!best) return stats::NotTestable{best.reason()};
    return Benchmark{best->weights, stats::rebalanced_wealth(relatives, best->weights)};
  };
  const auto held = [&](const std::vector<double>& weights) {
    return Benchmark{weights, stats::buy_and_hold_wealth(relatives, weights)};
  };
  const std::size_t stocks = relatives.columns() - 1;
  std::vector<double> equal(stocks, 1 / static_cast<double>(stocks));
  equal.push_back(0);
  Benchmarks result{rebalanced(stats::best_rebalanced(relatives)),
                    rebalanced(stats::best_rebalanced_of_draws(relatives, Benchmarks::kDraws, seed)),
                    held(equal)};

  double most = 0;
  for (std::size_t stock = 0; stock < stocks; ++stock) {
    double wealth = 1;
    for (std::size_t day = 0; day < relatives.rows(); ++day) wealth *= relatives(day, stock);
    if (wealth > most) {
      most = wealth;
      result.best_stock_index = stock;
    }
  }
  std::vector<double> alone(stocks + 1);
  alone[result.best_stock_index] = 1;
  result.best_stock = held(alone);
  return result;
}

}  // namespace indaba::analysis
