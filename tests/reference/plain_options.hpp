#pragma once

#include <map>
#include <optional>
#include <string>
#include <vector>

#include "market/time.hpp"

namespace indaba::reference {

/// A user's rule: `score`, or `buy`, `sell` or both.
struct OwnRule {
  std::string buy;
  std::string sell;
  std::string score;
  std::vector<int> n;   ///< Empty for `Options::short_lookbacks`.
  std::vector<int> n2;  ///< Empty for `Options::long_lookbacks`.
};

/// One row of the members file. Both dates are included.
struct ListedSpan {
  std::string symbol;
  market::Date from = market::Date::min();
  market::Date to = market::Date::max();
};

/// The configuration's keys that decide the model's numbers, in plain values.
struct Options {
  std::vector<std::string> rules;
  std::map<std::string, OwnRule> own_rules;
  std::vector<int> short_lookbacks;
  std::vector<int> long_lookbacks;
  bool inverse_volatility = false;
  bool volatility_of_returns = false;
  int volatility_window = 90;
  double shrinkage = 0.5;
  double acceleration_offset = 1;
  std::map<std::string, std::vector<std::string>> clusters;

  std::vector<std::string> symbols;
  int size = 15;
  std::optional<int> liquidity_days;
  int stale_days = 10;
  int rerank_days = 0;
  bool rank_by_value = false;
  std::optional<std::vector<ListedSpan>> listings;
  int history_days = 300;

  bool cost_aware = false;
  double cost_bp = 0;
  double horizon = 4;
  double prior = 10000;
  double memory_days = 1250;
  double risk_aversion = 30;
};

}  // namespace indaba::reference
