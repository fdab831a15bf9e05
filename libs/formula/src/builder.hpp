#pragma once

#include <bit>
#include <initializer_list>
#include <optional>

#include "formula/graph.hpp"

namespace indaba::formula {

/// A number, or the series of a node.
struct Operand {
  Operand(double value) : number(value) {}
  static Operand of(NodeId id) {
    Operand operand{0};
    operand.node = id;
    return operand;
  }

  double number;
  std::optional<NodeId> node;
};

/// Adds to a graph. What depends on numbers alone is worked out at once, and adds nothing.
class Builder {
 public:
  explicit Builder(Graph& graph) : graph_(&graph) {}

  Operand operator()(Operation operation, std::initializer_list<Operand> operands, int window = 0);
  Operand field(std::uint32_t place);
  /// Empty if there is no signal of that name.
  std::optional<Operand> signal(std::string_view name);
  NodeId node_of(const Operand& operand);

 private:
  Graph* graph_;
};

}  // namespace indaba::formula
