#pragma once

#include <memory>
#include <span>

#include "base/archive.hpp"
#include "base/block.hpp"
#include "base/instruction_set.hpp"
#include "formula/graph.hpp"
#include "market/bar.hpp"

namespace indaba::formula {

/// Computes a graph through one run of bars, a bar at a time, for all the stocks side by side. It holds only
/// what the windows need, and allocates nothing once it is made. NaN stands for undefined.
class Evaluator {
 public:
  /// After `adjust` it starts afresh on the run's last `history_bars` bars. Throws InputError if the windows
  /// of so many stocks need too much memory.
  Evaluator(const Graph& graph, std::size_t stocks, int history_bars = 0,
            base::InstructionSet set = base::available_instruction_sets().front());
  Evaluator(Evaluator&&) noexcept;
  Evaluator& operator=(Evaluator&&) noexcept;
  ~Evaluator();

  /// Throws as the constructor would, without taking the memory.
  static void require_room(const Graph& graph, std::size_t stocks, int history_bars);

  /// Takes the next bar of each stock; one of zeros means that the stock has had no price yet. `signals` has,
  /// for each stock in turn, a value for each of the graph's signals().
  void step(std::span<const market::Bar> bars, std::span<const double> signals = {});
  /// By stock, as of the last step.
  std::span<const double> values(NodeId node) const;
  /// The same in blocks, whose spare lanes mean nothing.
  const base::Block* row(NodeId node) const;

  /// Restates a stock's past for a split or a dividend, from the next step on.
  void adjust(std::size_t stock, double price_factor, double split);
  /// Begins a new run.
  void restart();

  /// Saves the state, or restores it into an evaluator made alike, on any instruction set.
  void archive(base::Archive& state);

 private:
  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace indaba::formula
