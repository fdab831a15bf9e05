#pragma once

// What formulas may ask for. docs/rules.md states the same.

#include <cstddef>

namespace indaba::formula {

inline constexpr std::size_t kMaxLength = 10'000;  ///< Characters in one formula.
inline constexpr int kMaxNesting = 100;
inline constexpr int kMaxWindow = 10'000;
inline constexpr std::size_t kMaxRules = 1'000;
inline constexpr std::size_t kMaxNameLength = 100;
/// Numbers, names and operators in all the formulas, counted once for each of their look-backs.
inline constexpr std::size_t kMaxTerms = 500'000;
/// What one run's windows may hold, over all its stocks.
inline constexpr std::size_t kMaxBytes = std::size_t{4} << 30;

}  // namespace indaba::formula
