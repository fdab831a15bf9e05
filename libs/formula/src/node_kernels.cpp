// Compiles kernels/ once for each instruction set, and picks among them at run time.

#include "node_kernels.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/assert.hpp"
#include "base/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "node_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace indaba::formula::HWY_NAMESPACE {
namespace {

// Each builds on those above it.
// clang-format off
#include "base/lanes.inl"
#include "kernels/by_value.inl"
#include "kernels/across_stocks.inl"
#include "kernels/sliding_windows.inl"
#include "kernels/through_time.inl"
// clang-format on

void do_task(const Task& task) {
  if (task.operation <= Operation::choose) {
    by_value(task);
  } else if (task.operation <= Operation::root_mean_square_across) {
    across_stocks(task);
  } else {
    through_time(task);
  }
}

}  // namespace
}  // namespace indaba::formula::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace indaba::formula {

Kernel kernel_for([[maybe_unused]] base::InstructionSet set) {
#if HWY_ARCH_X86
  if (set == base::InstructionSet::avx512) return N_AVX3::do_task;
  if (set == base::InstructionSet::avx2) return N_AVX2::do_task;
#endif
  return HWY_STATIC_DISPATCH(do_task);
}

int bars_read(const Node& node, std::size_t operand) {
  switch (node.operation) {
    case Operation::delay:
      return node.window + 1;
    case Operation::ema:
    case Operation::mean_from_sum:
      return 1;
    case Operation::place_of:
      return operand == 0 ? node.window : 1;
    default:
      return std::max(node.window, 1);
  }
}

std::size_t memory_rows(const Node& node) { return HWY_STATIC_DISPATCH(blocks_kept)(node); }

double compute_by_value(Operation operation, std::array<double, 3> operands) {
  base::Block blocks[3];
  base::Block result;
  Task task{.operation = operation, .stocks = 1, .blocks = 1, .result = &result};
  for (std::size_t i = 0; i < operands.size(); ++i) {
    blocks[i].lane[0] = operands[i];
    task.operands[i] = {&blocks[i], 1};
  }
  kernel_for(base::InstructionSet::portable)(task);
  return result.lane[0];
}

}  // namespace indaba::formula
#endif
