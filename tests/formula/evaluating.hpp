#pragma once

#include <cmath>
#include <limits>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include "base/error.hpp"
#include "formula/evaluator.hpp"

namespace indaba::formula {

inline constexpr double kBlank = std::numeric_limits<double>::quiet_NaN();

using Values = std::vector<double>;

/// By bar, then by stock. `x` and `y` are signals with the given values, on stocks that cost 1.
inline std::vector<Values> evaluate(const std::string& text, const std::vector<Values>& x,
                                    const std::vector<Values>& y = {}) {
  Graph graph({"x", "y"});
  const NodeId node = graph.add({text, ""}, {3, 5});
  Evaluator evaluator(graph, x.front().size());
  std::vector<Values> results;
  for (std::size_t bar = 0; bar < x.size(); ++bar) {
    Values signals;
    for (std::size_t stock = 0; stock < x[bar].size(); ++stock) {
      signals.insert(signals.end(), {x[bar][stock], y.empty() ? kBlank : y[bar][stock]});
    }
    evaluator.step(std::vector(x[bar].size(), market::Bar::flat(1)), signals);
    results.emplace_back(evaluator.values(node).begin(), evaluator.values(node).end());
  }
  return results;
}

/// For one stock.
inline Values through_time(const std::string& text, const Values& x, const Values& y = {}) {
  const auto by_bar = [](const Values& series) {
    std::vector<Values> bars;
    for (const double value : series) bars.push_back({value});
    return bars;
  };
  Values results;
  for (const auto& bar : evaluate(text, by_bar(x), by_bar(y))) results.push_back(bar.front());
  return results;
}

inline Values across(const std::string& text, const Values& x) { return evaluate(text, {x}).front(); }

inline auto are(const Values& expected, double tolerance = 1e-12) {
  return testing::Pointwise(testing::NanSensitiveDoubleNear(tolerance), expected);
}

template <class Attempt>
std::string refusal_of(Attempt attempt) {
  try {
    attempt();
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

}  // namespace indaba::formula
