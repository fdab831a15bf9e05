#pragma once

#include <limits>
#include <map>
#include <span>
#include <string>
#include <vector>

#include "formula/formula.hpp"
#include "formula/node.hpp"

namespace indaba::formula {

/// The values of `n` and `n2`; 0 for one that has none.
struct Lookbacks {
  int n = 0;
  int n2 = 0;

  bool operator==(const Lookbacks&) const = default;
};

/// Any number of formulas as one list of nodes, in which what they have in common appears once.
class Graph {
 public:
  /// More bars than any run has.
  static constexpr int kNever = std::numeric_limits<int>::max();

  /// `signals` are the names of the columns from outside, in lower case.
  explicit Graph(std::vector<std::string> signals = {}) : signals_(std::move(signals)) {}

  /// Returns the node of the formula's value. Throws InputError at an unknown name or a bad window.
  NodeId add(const Formula& formula, Lookbacks lookbacks = {});

  /// Each follows its operands.
  std::span<const Node> nodes() const { return nodes_; }
  const std::vector<std::string>& signals() const { return signals_; }
  /// The places in signals() of those that are inputs.
  const std::vector<std::size_t>& signals_used() const { return signals_used_; }

  /// The first bar of a run, from 1, at which the node can be defined.
  int first_bar(NodeId node) const { return ranges_[node].first_bar; }
  /// How many bars, the latest included, can bear on any node's value. With an `ema` there is no end to them.
  int reach() const { return reach_; }

 private:
  friend class Builder;

  struct Range {
    int first_bar = 1;
    int reach = 1;
  };

  NodeId intern(const Node& node);
  Range range_of(const Node& node) const;

  std::vector<std::string> signals_;
  std::vector<std::size_t> signals_used_;
  std::vector<Node> nodes_;
  std::vector<Range> ranges_;
  std::map<Node, NodeId> ids_;
  int reach_ = 1;
};

}  // namespace indaba::formula
