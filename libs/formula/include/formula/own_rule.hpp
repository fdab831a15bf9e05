#pragma once

#include <string>
#include <vector>

namespace indaba::formula {

/// A user's rule as the configuration gives it: `buy`, `sell` or both, or else `score`. What is empty was not
/// given.
struct OwnRule {
  std::string name;
  std::string buy;
  std::string sell;
  std::string score;
  std::vector<int> n;
  std::vector<int> n2;

  bool operator==(const OwnRule&) const = default;
};

}  // namespace indaba::formula
