#pragma once

#include <string_view>
#include <vector>

namespace indaba::base {

/// What kernels are compiled for. All give the same results, bit for bit.
enum class InstructionSet { portable, avx2, avx512 };

constexpr std::string_view name_of(InstructionSet set) {
  return set == InstructionSet::avx512 ? "avx512" : set == InstructionSet::avx2 ? "avx2" : "portable";
}

/// Those that this processor runs, fastest first.
std::vector<InstructionSet> available_instruction_sets();

}  // namespace indaba::base
