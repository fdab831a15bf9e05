#pragma once

#include <cstdint>
#include <vector>

#include "market/events.hpp"
#include "model/settings.hpp"

namespace indaba::reference {

/// What a test asks for. All else about the market and the settings is drawn from the seed.
struct Recipe {
  int days = 80;
  bool intraday = false;
  bool cost_aware = false;
  bool churn = false;  ///< Stocks list late, are suspended, die and are ranked again.
  bool own_rules = false;
  bool wide = false;  ///< So many stocks that the product works the portfolio rules out another way.
};

struct RandomCase {
  model::Settings settings;
  std::vector<market::Event> events;
};

RandomCase random_case(const Recipe& recipe, std::uint64_t seed);

}  // namespace indaba::reference
