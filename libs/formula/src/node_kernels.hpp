#pragma once

#include "base/block.hpp"
#include "base/instruction_set.hpp"
#include "formula/node.hpp"
#include "sorted_ranks.hpp"

namespace indaba::formula {

/// A node's latest rows, in a ring. A row has a value for each stock, and spare lanes that mean nothing.
struct Rows {
  const base::Block* ago(int bars) const {
    const int slot = newest - bars;
    return ring + static_cast<std::size_t>(slot < 0 ? slot + depth : slot) * blocks;
  }

  const base::Block* ring = nullptr;
  std::size_t blocks = 0;
  int depth = 1;
  int newest = 0;
};

/// One node's work at one bar.
struct Task {
  Operation operation = Operation::constant;
  int window = 0;
  int bar = 0;  ///< From 1.
  std::size_t stocks = 0;
  std::size_t blocks = 0;
  std::array<Rows, 3> operands;
  base::Block* result = nullptr;
  base::Block* memory = nullptr;  ///< The node's own, of memory_rows() rows. A new run need not clear it.
  SortedRanks* sorter = nullptr;
};

/// Does a task, with the code of kernels/ as compiled for one instruction set.
using Kernel = void (*)(const Task&);
Kernel kernel_for(base::InstructionSet set);

/// How many of an operand's rows the node reads, the latest included.
int bars_read(const Node& node, std::size_t operand);
std::size_t memory_rows(const Node& node);

/// For numbers, just what the kernel gives for series.
double compute_by_value(Operation operation, std::array<double, 3> operands);

}  // namespace indaba::formula
