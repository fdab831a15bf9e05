#pragma once

#include <functional>
#include <vector>

#include "market/events.hpp"

namespace indaba::test {

struct MarketShape {
  std::uint64_t seed = 1;
  int days = 3;
  std::size_t stocks = 6;
  bool intraday = true;
  /// May change each observation before it is assembled.
  std::function<void(market::Observation&)> edit;
  std::vector<market::CorporateAction> actions;
  double reversion = 0;
  /// An observation for which this is true never arrives.
  std::function<bool(const market::Observation&)> drop;
};

/// A synthetic market from Monday 2024-01-08, as a whole stream. The exchange keeps JSE hours and no
/// holidays.
std::vector<market::Event> synthetic_events(const MarketShape& shape);

}  // namespace indaba::test
