#pragma once

#include <optional>
#include <string>
#include <vector>

#include "model/rules.hpp"

namespace indaba::model {

enum class Loading { volatility, inverse_volatility };
enum class VolatilityOf { prices, returns };

inline std::vector<Rule> paper_rules() {
  std::vector<Rule> rules;
  for (const auto& entry : kRules) {
    if (entry.in_paper) rules.push_back(entry.rule);
  }
  return rules;
}

struct ExpertSettings {
  std::vector<Rule> rules = paper_rules();
  std::vector<int> short_lookbacks{4, 10, 16, 22, 28, 34, 40, 46, 52};
  std::vector<int> long_lookbacks{6, 12, 18, 24, 30, 36, 42, 48, 54, 60};
  Loading loading = Loading::volatility;
  VolatilityOf volatility_of = VolatilityOf::prices;
  int volatility_window = 90;
  double shrinkage = 0.5;
  double acceleration_offset = 1;
};

struct UniverseSettings {
  int size = 15;
  std::optional<int> liquidity_days;  ///< 4 with intraday data and 250 without, unless set.
  std::vector<std::string> symbols;   ///< If given, the universe, with no ranking.

  /// The days that only rank, if the data has so many stocks.
  int ranking_days(std::size_t stocks, bool intraday) const {
    if (!symbols.empty() || stocks <= static_cast<std::size_t>(size)) return 0;
    return liquidity_days.value_or(intraday ? 4 : 250);
  }
};

struct Cluster {
  std::string name;
  std::vector<std::string> symbols;

  bool operator==(const Cluster&) const = default;
};

/// Everything that decides the learner's results, other than the events.
struct Settings {
  UniverseSettings universe;
  std::vector<Cluster> clusters;  ///< Besides `all`.
  ExpertSettings experts;
};

}  // namespace indaba::model
