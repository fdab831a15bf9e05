#include "formula/graph.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "base/assert.hpp"
#include "base/text.hpp"
#include "formula/bounds.hpp"
#include "node_kernels.hpp"
#include "vocabulary.hpp"

namespace indaba::formula {
namespace {

bool commutes(Operation operation) {
  using enum Operation;
  return operation == add || operation == multiply || operation == min || operation == max ||
         operation == equal || operation == logical_and || operation == logical_or || operation == comoment;
}

/// Turns one formula's terms into nodes.
class Compiler {
 public:
  Compiler(Graph& graph, const Formula& formula, Lookbacks lookbacks)
      : graph_(&graph), builder_(graph), formula_(&formula), lookbacks_(lookbacks) {}

  NodeId compile() {
    for (const Term& term : formula_->terms()) {
      if (term.kind == Term::Kind::call) {
        call(term);
      } else {
        values_.push_back(term.kind == Term::Kind::number ? term.number : value_of(term));
        starts_.push_back(term.place);
      }
    }
    INDABA_ASSERT(values_.size() == 1);
    return builder_.node_of(values_.back());
  }

 private:
  void call(const Term& term) {
    const Definition& definition = *find_definition(term.word, term.arguments);
    const std::size_t first = values_.size() - term.arguments;
    const int window = definition.least_window > 0 ? window_of(definition) : 0;
    values_[first] = definition.build(builder_, {std::span{values_}.subspan(first), window});
    starts_[first] = std::min(starts_[first], term.place);
    values_.resize(first + 1, 0);
    starts_.resize(first + 1);
  }

  Operand value_of(const Term& name) {
    if (name.word == "n" || name.word == "n2") {
      const int lookback = name.word == "n" ? lookbacks_.n : lookbacks_.n2;
      if (lookback == 0) formula_->refuse(name.place, fmt::format("`{}` has been given no value", name.word));
      return lookback;
    }
    if (const auto window = adv_window(name.word); window && (*window < 1 || *window > kMaxWindow)) {
      formula_->refuse(name.place, fmt::format("the window of adv must be from 1 to {}", kMaxWindow));
    }
    if (const auto value = build_bar_value(builder_, name.word)) return *value;
    if (const auto signal = builder_.signal(name.word)) return *signal;
    formula_->refuse(name.place, why_unknown(name.word));
  }

  std::string why_unknown(const std::string& name) const {
    if (const auto usage = usage_of(name); !usage.empty()) {
      return fmt::format("`{}` is a function; write {}", name, usage);
    }
    if (name == "vwap" || name == "cap") {
      return fmt::format("unknown name `{}`; it exists only if data.signals has such a column", name);
    }
    auto known = graph_->signals();
    known.insert(known.end(), value_names().begin(), value_names().end());
    return fmt::format("unknown name `{}`; did you mean `{}`?", name, base::nearest(name, known));
  }

  /// The last argument, as a number of bars.
  int window_of(const Definition& function) const {
    const Operand& window = values_.back();
    const double bars = std::floor(window.number);
    if (!window.node && bars >= function.least_window && bars <= kMaxWindow) return static_cast<int>(bars);

    std::string cause = fmt::format("the window of {} ", function.word);
    if (window.node) {
      formula_->refuse(starts_.back(), cause + "must be constant: make it of numbers, n and n2 alone");
    }
    cause += std::isnan(bars) ? "is undefined" : fmt::format("is {}", window.number);
    if (lookbacks_.n > 0) cause += fmt::format(" with n = {}", lookbacks_.n);
    if (lookbacks_.n2 > 0)
      cause += fmt::format(" {} n2 = {}", lookbacks_.n > 0 ? "and" : "with", lookbacks_.n2);
    if (bars < 0) {
      cause += "; that would read the future";
    } else if (bars > kMaxWindow) {
      cause += fmt::format("; the limit is {}", kMaxWindow);
    } else {
      cause += fmt::format("; it must be at least {}", function.least_window);
    }
    formula_->refuse(starts_.back(), cause);
  }

  const Graph* graph_;
  Builder builder_;
  const Formula* formula_;
  Lookbacks lookbacks_;
  std::vector<Operand> values_;
  std::vector<std::size_t> starts_;  // Of each value's text.
};

int later_by(int bar, int bars) { return bar > Graph::kNever - bars ? Graph::kNever : bar + bars; }

}  // namespace

NodeId Graph::add(const Formula& formula, Lookbacks lookbacks) {
  return Compiler(*this, formula, lookbacks).compile();
}

NodeId Graph::intern(const Node& node) {
  const auto [entry, is_new] = ids_.emplace(node, static_cast<NodeId>(nodes_.size()));
  if (is_new) {
    ranges_.push_back(range_of(node));
    nodes_.push_back(node);
    reach_ = std::max(reach_, ranges_.back().reach);
  }
  return entry->second;
}

Graph::Range Graph::range_of(const Node& node) const {
  if (node.operation == Operation::constant) {
    return {std::isnan(std::bit_cast<double>(node.constant)) ? kNever : 1, 1};
  }
  Range range;
  for (std::size_t i = 0; i < node.arity; ++i) {
    const Range& operand = ranges_[node.operands[i]];
    const int back = bars_read(node, i) - 1;
    range.first_bar = std::max(range.first_bar, later_by(operand.first_bar, back));
    range.reach = std::max(range.reach, later_by(operand.reach, back));
  }
  if (node.operation == Operation::ema) return {later_by(range.first_bar, node.window - 1), kNever};
  if (node.operation == Operation::choose) {
    const auto [condition, yes, no] = node.operands;
    range.first_bar = std::max(first_bar(condition), std::min(first_bar(yes), first_bar(no)));
  }
  return range;
}

Operand Builder::operator()(Operation operation, std::initializer_list<Operand> operands, int window) {
  if (is_by_value(operation) &&
      std::ranges::none_of(operands, [](const Operand& each) { return !!each.node; })) {
    std::array<double, 3> numbers{};
    std::ranges::transform(operands, numbers.begin(), &Operand::number);
    return compute_by_value(operation, numbers);
  }
  Node node{.operation = operation, .window = window};
  for (const Operand& operand : operands) node.operands.at(node.arity++) = node_of(operand);
  if (commutes(operation) && node.operands[0] > node.operands[1])
    std::swap(node.operands[0], node.operands[1]);
  return Operand::of(graph_->intern(node));
}

Operand Builder::field(std::uint32_t place) {
  return Operand::of(graph_->intern({.operation = Operation::input, .input = place}));
}

std::optional<Operand> Builder::signal(std::string_view name) {
  const auto& names = graph_->signals_;
  const auto column = static_cast<std::size_t>(std::ranges::find(names, name) - names.begin());
  if (column == names.size()) return std::nullopt;
  auto& used = graph_->signals_used_;
  const auto place = static_cast<std::uint32_t>(std::ranges::find(used, column) - used.begin());
  if (place == used.size()) used.push_back(column);
  return field(kBarFields + place);
}

NodeId Builder::node_of(const Operand& operand) {
  return operand.node ? *operand.node
                      : graph_->intern({.constant = std::bit_cast<std::uint64_t>(operand.number)});
}

}  // namespace indaba::formula
