// Compiles kernels/ once for each instruction set, and picks among them at run time.

#include "kernels.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>
#include <utility>

#include "base/assert.hpp"
#include "base/simd_targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace indaba::model::HWY_NAMESPACE {
namespace {

// Each builds on those above it.
// clang-format off
#include "base/lanes.inl"
#include "kernels/groups.inl"
#include "kernels/ties.inl"
#include "kernels/indicators.inl"
#include "kernels/own_rules.inl"
#include "kernels/signal_rules.inl"
#include "kernels/signal_controls.inl"
#include "kernels/window_sums.inl"
#include "kernels/zbcrp.inl"
#include "kernels/anticor.inl"
#include "kernels/wide_returns.inl"
#include "kernels/wide_zbcrp.inl"
#include "kernels/wide_anticor.inl"
#include "kernels/mixture.inl"
#include "kernels/opinions.inl"
#include "kernels/garch.inl"
#include "kernels/forecasts.inl"
// clang-format on

constexpr InstructionSet kSet = HWY_TARGET == HWY_AVX3   ? InstructionSet::avx512
                                : HWY_TARGET == HWY_AVX2 ? InstructionSet::avx2
                                                         : InstructionSet::portable;
constexpr Kernels kKernels{kSet,      grow_wealth, update_experts, mix,   find_opinions,
                           fit_garch, standardise, extend_traces,  learn, solve};

}  // namespace
}  // namespace indaba::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace indaba::model {

const Kernels& kernels_for([[maybe_unused]] InstructionSet set) {
#if HWY_ARCH_X86
  if (set == InstructionSet::avx512) return N_AVX3::kKernels;
  if (set == InstructionSet::avx2) return N_AVX2::kKernels;
#endif
  return HWY_STATIC_DISPATCH(kKernels);
}

}  // namespace indaba::model
#endif
