#pragma once

#include <cstdlib>

#include <rapidcheck.h>

namespace indaba::test {

/// Checks a RapidCheck property with a fixed seed, so that every run tries the same cases. Set RC_PARAMS to
/// explore others. Use as EXPECT_TRUE(holds([] { ... RC_ASSERT(...); })).
template <class Property>
[[nodiscard]] bool holds(Property property) {
  setenv("RC_PARAMS", "seed=1 max_success=50", 0);
  return rc::check(property);
}

}  // namespace indaba::test
