// Compiles kernels/ once for each instruction set, and picks among them at run time.

#include "kernels.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

#include "base/assert.hpp"

#define HWY_COMPILE_ALL_ATTAINABLE
#define HWY_DISABLED_TARGETS \
  (HWY_SSSE3 | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace indaba::model::HWY_NAMESPACE {
namespace {

// Each builds on those above it.
// clang-format off
#include "kernels/lanes.inl"
#include "kernels/ties.inl"
#include "kernels/indicators.inl"
#include "kernels/signal_rules.inl"
#include "kernels/signal_controls.inl"
#include "kernels/window_sums.inl"
#include "kernels/zbcrp.inl"
#include "kernels/anticor.inl"
#include "kernels/mixture.inl"
#include "kernels/opinions.inl"
#include "kernels/garch.inl"
// clang-format on

constexpr Kernels kKernels{grow_wealth, update_experts, mix, find_opinions, fit_garch};

}  // namespace
}  // namespace indaba::model::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace indaba::model {

// Highway's own dispatch would link its shared library, which adds milliseconds to every start.
std::vector<InstructionSet> available_instruction_sets() {
  std::vector<InstructionSet> sets;
#if HWY_ARCH_X86
  const bool avx2 =
      __builtin_cpu_supports("avx2") && __builtin_cpu_supports("fma") && __builtin_cpu_supports("bmi2");
  if (avx2 && __builtin_cpu_supports("avx512vl") && __builtin_cpu_supports("avx512dq") &&
      __builtin_cpu_supports("avx512bw")) {
    sets.push_back(InstructionSet::avx512);
  }
  if (avx2) sets.push_back(InstructionSet::avx2);
#endif
  sets.push_back(InstructionSet::portable);
  return sets;
}

const Kernels& kernels_for([[maybe_unused]] InstructionSet set) {
#if HWY_ARCH_X86
  if (set == InstructionSet::avx512) return N_AVX3::kKernels;
  if (set == InstructionSet::avx2) return N_AVX2::kKernels;
#endif
  return HWY_STATIC_DISPATCH(kKernels);
}

}  // namespace indaba::model
#endif
