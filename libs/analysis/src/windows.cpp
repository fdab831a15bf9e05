#include "analysis/windows.hpp"

#include <fmt/core.h>

#include "base/wording.hpp"
#include "model/model.hpp"

namespace indaba::analysis {

WindowTrials window_trials(const model::Settings& settings, const market::StreamStart& start,
                           std::span<const std::span<const market::Event>> days, std::size_t window_days,
                           int blocks, const stats::ForEach& for_each) {
  WindowTrials trials{window_days, days.size() / window_days};
  if (trials.windows < 2) {
    trials.before_costs = trials.after_costs = stats::NotTestable{fmt::format(
        "the run is too short: two windows need {} whole days, not {}", 2 * window_days, days.size())};
    return trials;
  }
  std::vector<std::vector<double>> gross(trials.windows), net(trials.windows);
  for_each(trials.windows, [&](std::size_t window) {
    model::Model learner(settings);
    learner.apply(start);
    for (const auto day : days.subspan(window * window_days, window_days)) {
      for (const auto& event : day) {
        for (const auto& step : learner.apply(event)) {
          gross[window].push_back(step.gross);
          net[window].push_back(step.net);
        }
      }
    }
  });
  trials.before_costs = stats::overfitting(stats::Matrix::of_columns(gross), blocks);
  trials.after_costs = stats::overfitting(stats::Matrix::of_columns(net), blocks);
  return trials;
}

std::string describe(const stats::Testable<stats::Overfitting>& overfitting) {
  if (!overfitting) return "not testable: " + overfitting.reason();
  return fmt::format("PBO {}; the best in sample loses out of sample in {} of splits",
                     base::percent(overfitting->pbo), base::percent(overfitting->loss_share));
}

}  // namespace indaba::analysis
