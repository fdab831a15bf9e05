#pragma once

#include "analysis/benchmarks.hpp"
#include "analysis/census.hpp"
#include "analysis/member_history.hpp"
#include "analysis/policy_history.hpp"
#include "analysis/rules_alone.hpp"
#include "analysis/stored_run.hpp"
#include "analysis/windows.hpp"

namespace indaba::analysis {

/// What only running the engine again can tell. Days are those of the run's steps.
struct Rerun {
  Population population;
  MemberReturns returns;  ///< The columns follow the run's universe.
  std::vector<Spell> spells;
  std::vector<SoloRecord> rules;
  PolicyHistory policy;
  AssumedCost assumed_cost;
  std::vector<std::string> stuck;
  std::vector<std::string> idle_rules;
  std::vector<Window> windows;  ///< Days that do not fill a last one are left out.
  std::size_t whole_days = 0;
  double traded = 0;
  std::size_t steps_that_differ = 0;  ///< In their gross profit, from what the run booked.
};

/// Throws InputError unless the run's events give its universe and the times of its steps.
Rerun rerun(const Run& run, const DailyWealth& daily, std::size_t window_days, Workers& workers);

/// The same events and changes of settings under the cost-aware policy, without the operator's halts and
/// transfers. There are as many steps as the run has, or fewer if the events are not its own.
std::vector<BookedStep> rerun_cost_aware(const Run& run, Workers& workers);

}  // namespace indaba::analysis
