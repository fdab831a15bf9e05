#include "analysis/windows.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "analysis/books.hpp"
#include "base/wording.hpp"
#include "engine/engine.hpp"

namespace indaba::analysis {
namespace {

/// The window's first open, with every renaming so far, so that clusters and the members file know the
/// stocks.
market::DayOpen first_open(std::span<const market::Event> events, const Window& window) {
  auto open = std::get<market::DayOpen>(events[window.first_event]);
  open.listings.clear();
  open.renamings.clear();
  for (const auto& event : events.first(window.first_event + 1)) {
    if (const auto* earlier = std::get_if<market::DayOpen>(&event)) {
      open.renamings.insert(open.renamings.end(), earlier->renamings.begin(), earlier->renamings.end());
    }
  }
  return open;
}

void run_window(std::span<const market::Event> events, const Window& window, std::vector<double>& gross,
                std::vector<double>& net, Workers& workers) {
  auto start = std::get<market::StreamStart>(events.front());
  start.symbols = first_symbols(events.first(window.first_event + 1));
  auto settings = window.settings;
  auto& universe = settings.model.universe;
  universe.rerank_days = 0;
  universe.symbols.clear();
  for (const auto stock : window.members) universe.symbols.push_back(start.symbols[stock]);

  engine::Engine engine(std::move(settings));
  const auto apply = [&](const market::Event& event) {
    for (const auto& decision : engine.apply(event).decisions) {
      gross.push_back(decision.step.gross);
      net.push_back(decision.step.net);
    }
  };
  apply(start);
  apply(first_open(events, window));
  for (auto event = window.first_event + 1; event < window.end_event; ++event) {
    workers.check();
    apply(events[event]);
  }
}

}  // namespace

WindowTrials window_trials(std::span<const market::Event> events, std::vector<Window> windows,
                           std::size_t window_days, std::size_t whole_days, int blocks, Workers& workers) {
  std::erase_if(windows, [](const Window& window) { return window.members.empty(); });
  WindowTrials trials{window_days, windows.size()};
  if (trials.windows < 2) {
    trials.before_costs = trials.after_costs =
        stats::NotTestable{whole_days >= 2 * window_days
                               ? "fewer than two windows begin with a member"
                               : fmt::format("the run is too short: two windows need {} whole days, not {}",
                                             2 * window_days, whole_days)};
    return trials;
  }
  std::vector<std::vector<double>> gross(trials.windows), net(trials.windows);
  workers.for_each()(trials.windows, [&](std::size_t window) {
    workers.with_memory(memory_for(windows[window].settings.model, events),
                        [&] { run_window(events, windows[window], gross[window], net[window], workers); });
  });
  const auto overfitting_of =
      [&](const std::vector<std::vector<double>>& profits) -> stats::Testable<stats::Overfitting> {
    const auto matrix = stats::Matrix::of_columns(profits);
    if (matrix.rows() >= 4 &&
        std::ranges::all_of(matrix.values(), [](double profit) { return profit == 0; })) {
      return stats::NotTestable{"a fresh learner never trades within a window; try windows of more days"};
    }
    return stats::overfitting(matrix, blocks, [&workers](double) { workers.check(); });
  };
  trials.before_costs = overfitting_of(gross);
  trials.after_costs = overfitting_of(net);
  return trials;
}

std::string describe(const stats::Testable<stats::Overfitting>& overfitting) {
  if (!overfitting) return "not testable: " + overfitting.reason();
  return fmt::format("PBO {}; the best in sample loses out of sample in {} of splits",
                     base::percent(overfitting->pbo), base::percent(overfitting->loss_share));
}

}  // namespace indaba::analysis
