#pragma once

#include <optional>
#include <string>
#include <vector>

#include "base/instruction_set.hpp"
#include "formula/own_rule.hpp"
#include "market/membership.hpp"
#include "model/rules.hpp"

namespace indaba::model {

using base::available_instruction_sets;
using base::InstructionSet;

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
  /// Keeps the last digits of a run that version 0.1 began, which with many stocks is far slower.
  bool always_sums_pairs = false;

  bool operator==(const ExpertSettings&) const = default;
};

enum class RankBy { volume, value };

struct UniverseSettings {
  int size = 15;
  std::optional<int> liquidity_days;  ///< 4 with intraday data and 250 without, unless set.
  std::vector<std::string> symbols;   ///< If given, the only candidates.
  int stale_days = 10;                ///< A stock leaves after so many days without a trade; 0 for never.
  int rerank_days = 0;                ///< 0 for never.
  RankBy rank_by = RankBy::volume;
  std::optional<std::vector<market::Membership>>
      memberships;         ///< If given, no other stock or date is eligible.
  int history_days = 300;  ///< How far back the experts look again when the members change.

  // Only a change to a live run sets these.
  std::vector<std::string> dropped;  ///< Still in the stream, but no longer followed.
  bool awaits_listings = false;      ///< `symbols` may name stocks that the stream lists later.

  bool operator==(const UniverseSettings&) const = default;

  /// The days that only rank, if the data has so many stocks.
  int ranking_days(std::size_t stocks, bool intraday) const {
    const bool all_are_chosen = !symbols.empty() || stocks <= static_cast<std::size_t>(size);
    return all_are_chosen && rerank_days == 0 ? 0 : liquidity_days.value_or(intraday ? 4 : 250);
  }
};

enum class PolicyKind { paper, cost_aware };

/// All but the kind belong to the cost-aware policy.
struct PolicySettings {
  PolicyKind kind = PolicyKind::paper;
  std::optional<double> cost_bp;  ///< Of each unit traded. The engine takes the account's if it is empty.
  double horizon = 4;             ///< In steps.
  double prior = 10'000;          ///< How many observations of no edge it starts with.
  double memory_days = 1250;      ///< The half-life of what it has learned.
  double risk_aversion = 30;

  bool operator==(const PolicySettings&) const = default;
};

struct Cluster {
  std::string name;
  std::vector<std::string> symbols;

  bool operator==(const Cluster&) const = default;
};

/// Everything that decides the model's results, other than the events.
struct Settings {
  UniverseSettings universe;
  std::vector<Cluster> clusters;  ///< Besides `all`.
  ExpertSettings experts;
  PolicySettings policy;
  std::vector<formula::OwnRule> own_rules;  ///< In order of name.

  bool operator==(const Settings&) const = default;
};

}  // namespace indaba::model
