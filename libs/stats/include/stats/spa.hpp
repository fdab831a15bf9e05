#pragma once

// Whether any of many trials beats its benchmark, and which: Hansen's test of superior predictive ability,
// and Romano and Wolf's stepdown, both on Politis and Romano's stationary bootstrap.

#include <cstdint>
#include <vector>

#include "stats/for_each.hpp"
#include "stats/matrix.hpp"
#include "stats/testable.hpp"

namespace indaba::stats {

struct SpaOptions {
  int mean_block = 0;  ///< In periods; 0 takes the cube root of their number, rounded up.
  int draws = 2000;
  std::uint64_t seed = 1;
};

/// A constant trial has only its mean, and takes no part in the test.
struct SpaTrial {
  double mean = 0;
  Testable<double> t;  ///< The mean over its bootstrap standard error.
  /// The lowest level at which the stepdown finds an edge in this trial, allowing for all that were tried.
  Testable<double> adjusted_p_value;
};

struct SpaTest {
  std::size_t periods = 0;
  SpaOptions options;    ///< With the mean block that was used.
  std::size_t best = 0;  ///< The trial with the largest t.
  double p_value = 1;    ///< Of the hypothesis that no trial has an edge.
  /// The same with every trial recentred, as in White's test, so that each hopeless trial costs power.
  double reality_check_p_value = 1;
  std::vector<SpaTrial> trials;
};

inline constexpr std::size_t kLeastSpaPeriods = 20;

/// Throws InputError if the options make no test, or one that would take hours or exhaust the memory.
void check_spa_request(std::size_t periods, std::size_t trials, const SpaOptions& options);

/// `excess` has a row for each period and a column for each trial, and holds returns less the benchmark's.
/// Throws as check_spa_request.
Testable<SpaTest> test_spa(const Matrix& excess, const SpaOptions& options,
                           const ForEach& for_each = in_turn);

}  // namespace indaba::stats
