// Gives any bytes to the formulas' parser. It must either throw InputError with a caret, or give a formula
// that evaluates soundly, and alike on every instruction set, on a market full of extremes.

#include <cmath>
#include <cstdint>
#include <cstring>
#include <stdexcept>

#include "base/error.hpp"
#include "base/text.hpp"
#include "formula/evaluator.hpp"

namespace indaba::formula {
namespace {

constexpr int kBars = 14;

void promise(bool condition, const char* what) {
  if (!condition) throw std::logic_error(what);
}

/// Every value of the node. Half way through, the run has a split and moves to a new evaluator.
std::vector<double> values_of(const Graph& graph, NodeId node, std::size_t stocks, base::InstructionSet set) {
  constexpr double kSignals[]{0, -0.0, 1, -1, 0.1, 1e-320, 1e308, -1e308, NAN, 1 + 1e-9, 3};
  Evaluator evaluator(graph, stocks, 5, set);
  std::vector<double> all;
  for (int bar = 1; bar <= kBars; ++bar) {
    std::vector<market::Bar> bars;
    std::vector<double> signals;
    for (std::size_t stock = 0; stock < stocks; ++stock) {
      const auto price = static_cast<double>(bar * stock % 5) / 10;
      bars.push_back(price == 0 ? market::Bar{} : market::Bar{0.3, 0.5, 0.1, price, 100.0 * (bar % 3)});
      signals.push_back(kSignals[(static_cast<std::size_t>(bar) * bar + stock) % std::size(kSignals)]);
    }
    if (bar == kBars / 2) {
      evaluator.adjust(1, 0.1, 10);
      std::string saved;
      auto writer = base::Archive::writing(saved);
      evaluator.archive(writer);
      evaluator = Evaluator(graph, stocks, 5, set);
      auto reader = base::Archive::reading(saved);
      evaluator.archive(reader);
    }
    evaluator.step(bars, signals);
    for (const double value : evaluator.values(node)) {
      promise(!std::isinf(value), "a value is finite or undefined");
      promise(bar >= graph.first_bar(node) || std::isnan(value), "no value comes before the first bar");
      all.push_back(value);
    }
  }
  return all;
}

void try_formula(const std::string& text) {
  Graph graph({"x"});
  NodeId node = 0;
  try {
    node = graph.add({text, "rules.fuzz.score"}, {2, 3});
  } catch (const InputError& error) {
    const std::string message = error.what();
    promise(message.ends_with('^') && base::printable_error(message) == message, "an error is safe to show");
    return;
  }
  std::size_t windows = 0;
  for (const Node& each : graph.nodes()) windows += each.window;
  if (windows > 2000) return;  // They would only be slow.

  const std::size_t stocks = text.size() % 4 == 0 ? 45 : 6;
  const auto portable = values_of(graph, node, stocks, base::InstructionSet::portable);
  for (const auto set : base::available_instruction_sets()) {
    if (set == base::InstructionSet::portable) continue;
    const auto values = values_of(graph, node, stocks, set);
    promise(std::memcmp(values.data(), portable.data(), values.size() * sizeof(double)) == 0,
            "instruction sets agree");
  }
}

}  // namespace
}  // namespace indaba::formula

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  indaba::formula::try_formula({data, data + size});
  return 0;
}
