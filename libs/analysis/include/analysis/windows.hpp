#pragma once

#include <span>
#include <string>
#include <vector>

#include "analysis/workers.hpp"
#include "engine/engine_settings.hpp"
#include "market/events.hpp"
#include "stats/pbo.hpp"

namespace indaba::analysis {

/// The paper's PBO, whose trials are fresh learners on disjoint stretches of history.
struct WindowTrials {
  std::size_t window_days = 0;
  std::size_t windows = 0;
  stats::Testable<stats::Overfitting> before_costs;
  stats::Testable<stats::Overfitting> after_costs;
};

/// Where a window lies among a run's events, and how the run stood as it began.
struct Window {
  std::size_t first_event = 0;  ///< A day's open.
  std::size_t end_event = 0;    ///< Just after a day's close.
  engine::Settings settings;
  std::vector<market::StockId> members;
};

/// A window's stocks may go stale, return and die as in any run, but no others join them. A window without
/// members is left out. `whole_days` is how many the run has.
WindowTrials window_trials(std::span<const market::Event> events, std::vector<Window> windows,
                           std::size_t window_days, std::size_t whole_days, int blocks, Workers& workers);

/// The outcome in a sentence, without its full stop.
std::string describe(const stats::Testable<stats::Overfitting>& overfitting);

}  // namespace indaba::analysis
