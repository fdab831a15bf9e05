#pragma once

#include <string>
#include <vector>

#include "stats/bcrp.hpp"

namespace indaba::analysis {

/// Long-only portfolios of the universe's stocks and then cash, rebalanced, if at all, at each close.
struct Benchmark {
  std::vector<double> weights;
  std::vector<double> wealth;  ///< After each day.
};

struct Benchmarks {
  static constexpr int kDraws = 5000;

  stats::Testable<Benchmark> bcrp;
  stats::Testable<Benchmark> bcrp_of_draws;
  Benchmark equal_weight;  ///< Bought and held, without cash.
  Benchmark best_stock;
  std::size_t best_stock_index = 0;
};

/// `relatives` has a row for each day, and a column for each stock and then cash.
Benchmarks benchmarks_of(const stats::Matrix& relatives, std::uint64_t seed);

}  // namespace indaba::analysis
