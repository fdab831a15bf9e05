#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>

namespace indaba::stats {

/// SplitMix64. Unlike base::Random it costs nothing to seed, so each simulation has a stream of its own, and
/// results do not depend on which thread makes it.
class SplitMix {
 public:
  using result_type = std::uint64_t;
  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return ~result_type{0}; }

  SplitMix(std::uint64_t seed, std::uint64_t stream) : state_(mix(mix(seed) + stream)) {}
  result_type operator()() { return mix(state_ += 0x9e3779b97f4a7c15); }
  /// For a count under 2^32.
  std::size_t below(std::size_t count) { return ((*this)() >> 32) * count >> 32; }
  std::pair<std::size_t, std::size_t> two_below(std::size_t count) {
    const auto bits = (*this)();
    return {(bits >> 32) * count >> 32, (bits & 0xffffffff) * count >> 32};
  }
  /// In (0, 1).
  double uniform() { return (static_cast<double>((*this)() >> 12) + 0.5) * 0x1p-52; }

 private:
  static std::uint64_t mix(std::uint64_t z) {
    z = (z ^ (z >> 30)) * 0xbf58476d1ce4e5b9;
    z = (z ^ (z >> 27)) * 0x94d049bb133111eb;
    return z ^ (z >> 31);
  }

  std::uint64_t state_;
};

}  // namespace indaba::stats
