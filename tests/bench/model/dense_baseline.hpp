#pragma once

#include <vector>

namespace indaba::bench {

/// Microseconds for each of `repeats` rounds of what any dense mixture pays: H r and Hᵀ q with 1,332 experts
/// and 16 weights, in whichever storage order is quicker.
std::vector<double> dense_products_us(int repeats);

}  // namespace indaba::bench
