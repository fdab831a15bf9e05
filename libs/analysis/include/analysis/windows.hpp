#pragma once

#include <span>

#include "market/events.hpp"
#include "model/settings.hpp"
#include "stats/for_each.hpp"
#include "stats/pbo.hpp"

namespace indaba::analysis {

/// The paper's PBO, whose trials are fresh learners on disjoint stretches of history.
struct WindowTrials {
  std::size_t window_days = 0;
  std::size_t windows = 0;
  stats::Testable<stats::Overfitting> before_costs;
  stats::Testable<stats::Overfitting> after_costs;
};

/// `settings` name the universe. `days` are whole days' events, each from its open to its close; those that
/// do not fill a last window are left out.
WindowTrials window_trials(const model::Settings& settings, const market::StreamStart& start,
                           std::span<const std::span<const market::Event>> days, std::size_t window_days,
                           int blocks, const stats::ForEach& for_each);

/// The outcome in a sentence, without its full stop.
std::string describe(const stats::Testable<stats::Overfitting>& overfitting);

}  // namespace indaba::analysis
