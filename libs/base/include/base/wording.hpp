#pragma once

// Figures as people read them, the same wherever they are shown.

#include <string>

namespace indaba::base {

/// 0.123 as `12.3%`, and with a sign as `+12.3%`.
std::string percent(double fraction);
std::string signed_percent(double fraction);
/// 0.00012 as `1.20 bp`.
std::string basis_points(double fraction);
/// Three decimals, or `<0.001`.
std::string probability(double value);
/// `1,332 experts`, `1 expert`.
std::string counted(std::size_t count, const std::string& noun);

}  // namespace indaba::base
