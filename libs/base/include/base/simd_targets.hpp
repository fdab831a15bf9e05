#pragma once

// Has Highway compile a file for just the sets of base::InstructionSet. Include it before Highway's headers.

#define HWY_COMPILE_ALL_ATTAINABLE
// `portable` is 128 bits wide: SSSE3 on x86, which the build takes for granted, and NEON on ARM.
#ifdef __SSSE3__
#define INDABA_SCALAR_TARGETS (HWY_SCALAR | HWY_EMU128)
#else
#define INDABA_SCALAR_TARGETS 0
#endif
#define HWY_DISABLED_TARGETS \
  (INDABA_SCALAR_TARGETS | HWY_SSE4 | HWY_AVX3_DL | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
