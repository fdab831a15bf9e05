#pragma once

#include <string>
#include <vector>

#include "stats/bcrp.hpp"

namespace indaba::analysis {

/// Long-only portfolios of the universe's stocks and then cash, rebalanced, if at all, at each close.
/// While a stock is no member, its share waits in cash.
struct Benchmark {
  std::vector<double> weights;
  std::vector<double> wealth;  ///< After each day.
};

struct Benchmarks {
  static constexpr int kDraws = 5000;

  stats::Testable<Benchmark> bcrp;
  stats::Testable<Benchmark> bcrp_of_draws;
  /// Equal sums in the members, held until they change. Its weights are the first that it buys.
  Benchmark equal_weight;
  Benchmark best_stock;
  std::size_t best_stock_index = 0;
};

struct MemberReturns {
  /// Each day's close over the last: a row for each day, and a column for each stock and then cash. A stock
  /// that was no member at the close before has the relative of cash.
  stats::Matrix relatives;
  std::vector<std::vector<std::size_t>> members;  ///< For each day, the columns of those that were.

  /// The members' mean return on each day.
  std::vector<double> market() const;
};

Benchmarks benchmarks_of(const MemberReturns& returns, std::uint64_t seed,
                         const stats::OnProgress& on_progress = {});

}  // namespace indaba::analysis
