#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "analysis/analysis.hpp"
#include "analysis/verdict_line.hpp"

namespace indaba::analysis {

/// Under the cost-aware policy it is about the account in excess of cash. Under the paper's it is about the
/// model after costs, but a gain counts only if the account beat cash too.
enum class Outcome { no_trades, loses, not_testable, could_be_luck, weak_evidence, statistical_arbitrage };
std::string_view name_of(Outcome outcome);

struct Verdict {
  Outcome outcome = Outcome::loses;
  std::string headline;
  std::vector<VerdictLine> findings;
};

Verdict verdict_of(const Analysis& analysis);

/// The run's dates and size, in a line.
std::string describe_run(const Analysis& analysis);

}  // namespace indaba::analysis
