#pragma once

#include <string>
#include <vector>

#include "stats/spa.hpp"

namespace indaba::analysis {

/// Whether any of some named trials beats its benchmark, and which.
struct EdgeTest {
  std::vector<std::string> names;  ///< One for each column that was tested.
  stats::Testable<stats::SpaTest> result;
  double level = 0.05;  ///< Bears only on the wording.

  /// Those that are not constant, from the largest t down.
  std::vector<std::size_t> strongest_first() const;
  /// Those of them in which the stepdown finds an edge.
  std::vector<std::size_t> found() const;
};

/// The outcome in a sentence, without its full stop. A trial is called a `noun`.
std::string describe(const EdgeTest& test, const std::string& noun, std::string_view benchmark);

}  // namespace indaba::analysis
