#include "analysis/benchmarks.hpp"

#include <algorithm>
#include <numeric>

namespace indaba::analysis {
namespace {

Benchmark equal_weight_of(const MemberReturns& returns) {
  const auto& [relatives, members] = returns;
  Benchmark result;
  std::vector<double> held(relatives.columns());
  for (std::size_t day = 0; day < relatives.rows(); ++day) {
    if (day == 0 || members[day] != members[day - 1]) {
      const double wealth = day == 0 ? 1 : result.wealth.back();
      std::ranges::fill(held, 0);
      for (const auto stock : members[day]) held[stock] = wealth / static_cast<double>(members[day].size());
      if (members[day].empty()) held.back() = wealth;
      if (day == 0) result.weights = held;
    }
    std::ranges::transform(held, relatives.row(day), held.begin(), std::multiplies{});
    result.wealth.push_back(std::accumulate(held.begin(), held.end(), 0.0));
  }
  return result;
}

}  // namespace

std::vector<double> MemberReturns::market() const {
  std::vector<double> means(members.size());
  for (std::size_t day = 0; day < means.size(); ++day) {
    for (const auto stock : members[day])
      means[day] += (relatives(day, stock) - 1) / static_cast<double>(members[day].size());
  }
  return means;
}

Benchmarks benchmarks_of(const MemberReturns& returns, std::uint64_t seed,
                         const stats::OnProgress& on_progress) {
  const auto& relatives = returns.relatives;
  const auto rebalanced = [&](const stats::Testable<stats::Rebalanced>& best) -> stats::Testable<Benchmark> {
    if (!best) return stats::NotTestable{best.reason()};
    return Benchmark{best->weights, stats::rebalanced_wealth(relatives, best->weights)};
  };
  const std::size_t stocks = relatives.columns() - 1;
  Benchmarks result{
      rebalanced(stats::best_rebalanced(relatives, on_progress)),
      rebalanced(stats::best_rebalanced_of_draws(relatives, Benchmarks::kDraws, seed, on_progress)),
      equal_weight_of(returns)};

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
  result.best_stock = {alone, stats::buy_and_hold_wealth(relatives, alone)};
  return result;
}

}  // namespace indaba::analysis
