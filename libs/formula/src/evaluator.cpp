#include "formula/evaluator.hpp"

#include <algorithm>
#include <bit>
#include <limits>
#include <utility>

#include <fmt/core.h>

#include "base/assert.hpp"
#include "base/error.hpp"
#include "formula/bounds.hpp"
#include "node_kernels.hpp"

namespace indaba::formula {

struct Evaluator::State {
  /// A node, and where its rows are.
  struct Placed {
    Node node;
    std::size_t ring = 0;
    std::size_t memory = 0;
    int depth = 1;
    int newest = 0;
  };

  State(const Graph& graph, std::size_t stock_count, int history_bars, base::InstructionSet set)
      : kernel(kernel_for(set)),
        stocks(stock_count),
        blocks(base::blocks_for(stocks)),
        signal_columns(graph.signals().size()),
        signals_used(graph.signals_used()),
        // Bars beyond the graph's reach would be replayed to no effect.
        bars_kept(std::min(history_bars, graph.reach() - 1)),
        sorter(stocks) {
    for (const Node& node : graph.nodes()) {
      nodes.push_back({node});
      for (std::size_t i = 0; i < node.arity; ++i) {
        int& depth = nodes[node.operands[i]].depth;
        depth = std::max(depth, bars_read(node, i));
      }
    }
  }

  /// Gives each node its place, and returns the blocks that they need in all.
  std::size_t lay_out() {
    std::size_t size = (bars_kept + 1) * inputs() * blocks;
    for (Placed& each : nodes) {
      each.ring = size;
      each.memory = each.ring + each.depth * blocks;
      size = each.memory + memory_rows(each.node) * blocks;
    }
    if (size > kMaxBytes / sizeof(base::Block)) {
      throw InputError(fmt::format(
          "the formulas' windows need {} MiB for {} stocks, and the limit is {}; use fewer or shorter ones",
          size * sizeof(base::Block) >> 20, stocks, kMaxBytes >> 20));
    }
    return size;
  }

  void allocate() {
    rows.resize(lay_out());
    for (const Placed& each : nodes) {
      if (each.node.operation != Operation::constant) continue;
      std::fill_n(base::values_in(rows.data() + each.ring), each.depth * blocks * base::kLanes,
                  std::bit_cast<double>(each.node.constant));
    }
  }

  std::size_t inputs() const { return kBarFields + signals_used.size(); }

  /// The row of an input at a bar of the run, which must be the latest or one of those kept before it.
  base::Block* input_row(int bar_of_run, std::size_t input) {
    return rows.data() + (bar_of_run % (bars_kept + 1) * inputs() + input) * blocks;
  }

  void take(std::span<const market::Bar> bars, std::span<const double> signals) {
    constexpr double kUndefined = std::numeric_limits<double>::quiet_NaN();
    constexpr market::Bar kUnpriced = market::Bar::flat(kUndefined, kUndefined);
    double* first = base::values_in(input_row(++bars_seen, 0));
    const std::size_t stride = blocks * base::kLanes;
    for (std::size_t stock = 0; stock < stocks; ++stock) {
      const bool priced = bars[stock].close > 0;
      const auto& [open, high, low, close, volume] = priced ? bars[stock] : kUnpriced;
      double* cell = first + stock;
      cell[0] = open;
      cell[stride] = high;
      cell[2 * stride] = low;
      cell[3 * stride] = close;
      cell[4 * stride] = volume;
      for (std::size_t i = 0; i < signals_used.size(); ++i) {
        cell[(kBarFields + i) * stride] =
            priced ? signals[stock * signal_columns + signals_used[i]] : kUndefined;
      }
    }
  }

  void compute(int bar_of_run) {
    Task task{.bar = ++bars_computed, .stocks = stocks, .blocks = blocks, .sorter = &sorter};
    for (Placed& each : nodes) {
      const Node& node = each.node;
      if (node.operation == Operation::constant) continue;
      each.newest = each.depth == 1 ? 0 : task.bar % each.depth;
      task.operation = node.operation;
      task.window = node.window;
      task.result = rows.data() + each.ring + each.newest * blocks;
      task.memory = rows.data() + each.memory;
      task.operands = {};
      for (std::size_t i = 0; i < node.arity; ++i) {
        const Placed& operand = nodes[node.operands[i]];
        task.operands[i] = {rows.data() + operand.ring, blocks, operand.depth, operand.newest};
      }
      if (node.operation == Operation::input) task.operands[0] = {input_row(bar_of_run, node.input), blocks};
      kernel(task);
    }
  }

  Kernel kernel;
  std::size_t stocks;
  std::size_t blocks;
  std::size_t signal_columns;
  std::vector<std::size_t> signals_used;
  int bars_kept;
  std::vector<Placed> nodes;
  SortedRanks sorter;

  std::vector<base::Block> rows;  // The inputs of the bars kept, then each node's ring and memory.
  int bars_seen = 0;              // In the run.
  int bars_computed = 0;          // Since the formulas last started afresh.
  bool adjusted = false;
};

Evaluator::Evaluator(const Graph& graph, std::size_t stocks, int history_bars, base::InstructionSet set)
    : state_(std::make_unique<State>(graph, stocks, history_bars, set)) {
  state_->allocate();
}

void Evaluator::require_room(const Graph& graph, std::size_t stocks, int history_bars) {
  State(graph, stocks, history_bars, base::InstructionSet::portable).lay_out();
}

Evaluator::Evaluator(Evaluator&&) noexcept = default;
Evaluator& Evaluator::operator=(Evaluator&&) noexcept = default;
Evaluator::~Evaluator() = default;

void Evaluator::step(std::span<const market::Bar> bars, std::span<const double> signals) {
  State& run = *state_;
  INDABA_ASSERT(bars.size() == run.stocks);
  INDABA_ASSERT(run.signals_used.empty() || signals.size() == run.stocks * run.signal_columns);
  run.take(bars, signals);
  if (std::exchange(run.adjusted, false)) {
    run.bars_computed = 0;
    for (int bar = std::max(1, run.bars_seen - run.bars_kept); bar < run.bars_seen; ++bar) run.compute(bar);
  }
  run.compute(run.bars_seen);
}

std::span<const double> Evaluator::values(NodeId node) const {
  return {base::values_in(row(node)), state_->stocks};
}

const base::Block* Evaluator::row(NodeId node) const {
  const State& run = *state_;
  const State::Placed& placed = run.nodes[node];
  const std::size_t slot = placed.depth == 1 ? 0 : run.bars_computed % placed.depth;
  return run.rows.data() + placed.ring + slot * run.blocks;
}

void Evaluator::adjust(std::size_t stock, double price_factor, double split) {
  State& run = *state_;
  INDABA_ASSERT(stock < run.stocks);
  if (price_factor == 1 && split == 1) return;
  for (int bar = std::max(1, run.bars_seen - run.bars_kept + 1); bar <= run.bars_seen; ++bar) {
    for (std::size_t field = 0; field < kBarFields; ++field) {
      base::values_in(run.input_row(bar, field))[stock] *= field + 1 < kBarFields ? price_factor : split;
    }
  }
  run.adjusted = true;
}

void Evaluator::restart() {
  state_->bars_seen = state_->bars_computed = 0;
  state_->adjusted = false;
}

void Evaluator::archive(base::Archive& state) {
  State& run = *state_;
  const std::size_t size = run.rows.size();
  state(run.bars_seen, run.bars_computed, run.adjusted);
  if (run.bars_seen > 0) state(run.rows);
  if (run.rows.size() != size) throw std::runtime_error("the checkpoint is of other formulas");
}

}  // namespace indaba::formula
