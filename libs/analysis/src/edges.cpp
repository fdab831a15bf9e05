#include "analysis/edges.hpp"

#include <algorithm>

#include <fmt/format.h>

#include "base/wording.hpp"

namespace indaba::analysis {

std::vector<std::size_t> EdgeTest::strongest_first() const {
  std::vector<std::size_t> order;
  for (std::size_t trial = 0; result && trial < result->trials.size(); ++trial) {
    if (result->trials[trial].t) order.push_back(trial);
  }
  std::ranges::sort(order, {},
                    [this](std::size_t trial) { return std::pair{-*result->trials[trial].t, trial}; });
  return order;
}

std::vector<std::size_t> EdgeTest::found() const {
  auto trials = strongest_first();
  // At a level near a half, a mean just under 0 could pass.
  std::erase_if(trials, [this](std::size_t trial) {
    return *result->trials[trial].adjusted_p_value > level || result->trials[trial].mean <= 0;
  });
  return trials;
}

std::string describe(const EdgeTest& test, const std::string& noun, std::string_view benchmark) {
  constexpr std::size_t kMostNamed = 3;
  if (!test.result) return "not testable: " + test.result.reason();
  const auto& result = *test.result;
  const auto p_value = base::probability(result.p_value);
  const auto found = test.found();
  if (test.names.size() == 1) {
    return fmt::format("{} {} {} by more than luck (t {:.2f}, p {})", test.names.front(),
                       found.empty() ? "does not beat" : "beats", benchmark, *result.trials.front().t,
                       p_value);
  }
  if (found.empty()) {
    return fmt::format("none of {} beats {} by more than luck (p {}); the best is {}, with t {:.2f}",
                       base::counted(test.names.size(), noun), benchmark, p_value, test.names[result.best],
                       *result.trials[result.best].t);
  }
  std::vector<std::string> names;
  for (const auto trial : std::span(found).first(std::min(kMostNamed, found.size())))
    names.push_back(test.names[trial]);
  return fmt::format("{} of {} {} {} by more than luck (p {}): {}{}", found.size(),
                     base::counted(test.names.size(), noun), found.size() == 1 ? "beats" : "beat", benchmark,
                     p_value, fmt::join(names, ", "),
                     found.size() > kMostNamed ? fmt::format(" and {} more", found.size() - kMostNamed) : "");
}

}  // namespace indaba::analysis
