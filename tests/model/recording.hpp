#pragma once

#include <vector>

#include "model/model.hpp"

namespace indaba::model {

/// A step that owns its weights.
struct Recorded {
  StepKind kind;
  market::Timestamp time;
  double gross;
  double cost;
  double wealth_net;
  double look_ahead;
  std::vector<double> weights;

  bool operator==(const Recorded&) const = default;
};

inline std::vector<Recorded> record(Model& learner, std::span<const market::Event> events) {
  std::vector<Recorded> steps;
  for (const auto& event : events) {
    for (const Step& step : learner.apply(event)) {
      steps.push_back({step.kind,
                       step.time,
                       step.gross,
                       step.cost.total(),
                       step.wealth_net,
                       step.look_ahead,
                       {step.weights.begin(), step.weights.end()}});
    }
  }
  return steps;
}

inline std::vector<Recorded> record(const Settings& settings, std::span<const market::Event> events) {
  Model learner(settings);
  return record(learner, events);
}

}  // namespace indaba::model
