#include "stats/walk_forward.hpp"

#include "base/assert.hpp"
#include "stats/descriptive.hpp"

namespace indaba::stats {
namespace {

std::size_t best_so_far(const std::vector<Summary>& trials, std::size_t incumbent) {
  std::size_t best = incumbent;
  for (std::size_t trial = 0; trial < trials.size(); ++trial) {
    if (trials[trial].sharpe() > trials[best].sharpe()) best = trial;
  }
  return best;
}

}  // namespace

std::vector<Fold> walk_forward(const Matrix& profits, std::span<const std::size_t> starts,
                               const SwitchCost& switch_cost) {
  std::vector<Summary> so_far(profits.columns());
  std::vector<Fold> folds;
  std::optional<std::size_t> held;
  std::size_t seen = 0;
  for (const auto start : starts) {
    INDABA_ASSERT(seen < start && start < profits.rows());
    for (; seen < start; ++seen) {
      for (std::size_t trial = 0; trial < so_far.size(); ++trial) so_far[trial].add(profits(seen, trial));
    }
    const auto best = best_so_far(so_far, held.value_or(0));
    if (!folds.empty()) folds.back().end = start;
    folds.push_back({start, profits.rows(), best, best == held ? 0 : switch_cost(held, best, start)});
    held = best;
  }
  return folds;
}

std::vector<double> stitched_returns(const Matrix& returns, std::span<const Fold> folds) {
  std::vector<double> stitched;
  for (const auto& [first, end, trial, switch_cost] : folds) {
    stitched.push_back(returns(first, trial) - switch_cost * (1 + returns(first, trial)));
    for (auto period = first + 1; period < end; ++period) stitched.push_back(returns(period, trial));
  }
  return stitched;
}

}  // namespace indaba::stats
