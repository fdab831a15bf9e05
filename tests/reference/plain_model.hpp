#pragma once

// The model once more, as plainly as it can be written, for tests to hold the product to. It follows the
// documents and shares no code with the product. Keep it so: never mend it by copying from libs/.

#include <span>
#include <tuple>

#include "reference/plain_paper_policy.hpp"

namespace indaba::reference {

/// One row of pnl.csv and of controls.csv.
struct Entry {
  std::string kind;
  market::Timestamp time;
  double gross = 0;
  Charge cost;
  bool cost_is_fitted = false;  ///< Its impact rests on GARCH's optimiser, which no two programs share.
  double look_ahead = 0;
  double wealth = 1;
  double wealth_net = 1;
  double cash_index = 1;
  Weights weights;
};

/// Rule, cluster and the two look-backs.
using ExpertName = std::tuple<std::string, std::string, int, int>;

struct Results {
  std::vector<std::string> symbols;
  std::vector<Entry> steps;
  std::map<ExpertName, double> expert_wealth;  ///< Of the clusters that ever had a member.
};

Results run_model(const Options& options, std::span<const market::Event> events);

}  // namespace indaba::reference
