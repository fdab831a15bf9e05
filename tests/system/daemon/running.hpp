#pragma once

#include <csignal>

#include <gmock/gmock.h>

#include "support/process.hpp"
#include "support/study.hpp"

namespace indaba::test {

/// A bar every 30 ms.
inline const std::string kPaced = "feed.speed=10000";

/// The number that follows `"name":` in `indabad status --json`; -1 if the learner does not answer.
inline double status_figure(const Study& study, const std::string& name) {
  auto command = study.indabad("status");
  command.emplace_back("--json");
  const std::string json = run(command).out;
  const auto at = json.find('"' + name + "\":");
  return at == std::string::npos ? -1 : std::stod(json.substr(at + name.size() + 3));
}

[[nodiscard]] inline bool reaches_event(const Study& study, double sequence) {
  return eventually([&] { return status_figure(study, "stored_sequence") >= sequence; });
}

inline void expect_stops_cleanly(Process& service) {
  service.signal(SIGTERM);
  EXPECT_EQ(service.wait(), 0) << service.err();
}

inline void expect_finishes_as_the_backtest(const Study& study) {
  const auto outcome = run(study.indabad("run"));
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_EQ(first_difference(study.exported(), study.backtest()), "");
}

}  // namespace indaba::test
