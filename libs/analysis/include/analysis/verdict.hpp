#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "analysis/analysis.hpp"

namespace indaba::analysis {

/// About the model's profit after costs.
enum class Outcome { no_trades, loses, not_testable, could_be_luck, weak_evidence, statistical_arbitrage };
std::string_view name_of(Outcome outcome);

struct Verdict {
  struct Finding {
    std::string topic;
    std::string text;
  };

  Outcome outcome = Outcome::loses;
  std::string headline;
  std::vector<Finding> findings;
};

Verdict verdict_of(const Analysis& analysis);

/// The run's dates and size, in a line.
std::string describe_run(const Analysis& analysis);

}  // namespace indaba::analysis
