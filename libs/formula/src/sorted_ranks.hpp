#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace indaba::formula {

/// Two values are equal if they differ by at most this much of the larger magnitude.
inline constexpr double kTie = 1e-9;

/// Ranks many values by sorting them. It keeps its scratch memory, so that a call allocates nothing.
class SortedRanks {
 public:
  explicit SortedRanks(std::size_t most);

  /// The language's `rank`, with NaN for undefined on both sides.
  void rank(std::span<const double> values, double* ranks);

 private:
  std::size_t sort(std::span<const double> values);

  std::vector<std::uint64_t> entries_;  // The leading bits of a value's order, then its place.
  std::vector<std::uint64_t> spare_;
  std::vector<double> sorted_;
};

}  // namespace indaba::formula
