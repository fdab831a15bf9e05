#pragma once

#include "analysis/census.hpp"
#include "analysis/stored_run.hpp"

namespace indaba::analysis {

/// What only running the learner again can tell. Days are those of the run's steps.
struct Rerun {
  Population population;
  stats::Matrix relatives;  ///< Each day's close over the last: the universe's stocks, then cash.
  double traded = 0;
  std::vector<std::span<const market::Event>> whole_days;  ///< Views of the run's events.
  std::size_t warm_up_steps = 0;
  std::size_t warm_up_days = 0;
  std::size_t steps_that_differ = 0;  ///< In their gross profit, from what the run booked.
};

/// Throws InputError unless the run's events give its universe and the times of its steps.
Rerun rerun(const Run& run, const DailyWealth& daily);

}  // namespace indaba::analysis
