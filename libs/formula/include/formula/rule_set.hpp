#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "formula/graph.hpp"
#include "formula/own_rule.hpp"

namespace indaba::formula {

/// A rule with its look-backs. It serves one expert in each cluster.
struct Variant {
  std::size_t rule = 0;
  Lookbacks lookbacks;
  std::optional<NodeId> buy;
  std::optional<NodeId> sell;
  std::optional<NodeId> score;
  int first_bar = 0;  ///< The first of a run at which any of its formulas can be defined.
  int full_bar = 0;   ///< The first at which all of them can.
};

/// Users' rules, compiled into one graph.
struct RuleSet {
  /// A rule without its own `n` or `n2` takes the default ones. Throws InputError at the first mistake.
  RuleSet(std::span<const OwnRule> rules, std::span<const int> default_n, std::span<const int> default_n2,
          std::vector<std::string> signals);

  Graph graph;
  std::vector<Variant> variants;  ///< By rule, then by n, then by n2.
};

/// The signals from outside that the rules take for granted, sorted. Throws InputError at a malformed
/// formula.
std::vector<std::string> outside_names(std::span<const OwnRule> rules);

}  // namespace indaba::formula
