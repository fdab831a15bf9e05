#pragma once

// What choosing the best trial would have earned, had each choice been made from the past alone.

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "stats/matrix.hpp"

namespace indaba::stats {

/// The periods from `first` up to `end`, through which one trial is followed.
struct Fold {
  std::size_t first = 0;
  std::size_t end = 0;
  std::size_t trial = 0;
  double switch_cost = 0;  ///< The share of wealth paid before the first period.

  bool operator==(const Fold&) const = default;
};

/// The share of wealth that it costs, just before `period`, to trade from one trial's holdings to another's.
/// The first fold starts from none.
using SwitchCost = std::function<double(std::optional<std::size_t> from, std::size_t to, std::size_t period)>;

/// At each of the rising `starts`, takes the trial with the best Sharpe ratio on all the periods before. On a
/// tie it keeps the trial that it has, or else takes the first. `profits` has a column for each trial.
std::vector<Fold> walk_forward(const Matrix& profits, std::span<const std::size_t> starts,
                               const SwitchCost& switch_cost);

/// The return in each period of the folds: the followed trial's, less any switch.
std::vector<double> stitched_returns(const Matrix& returns, std::span<const Fold> folds);

}  // namespace indaba::stats
