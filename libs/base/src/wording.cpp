#include "base/wording.hpp"

#include <cmath>

#include <fmt/core.h>

namespace indaba::base {

std::string percent(double fraction) {
  const double size = std::abs(100 * fraction);
  if (size >= 1e6) return fmt::format("{:.1e}%", 100 * fraction);
  if (size == 0) return "0%";
  const bool nearly_none_or_all = size < 1 || (size > 99.9 && size < 100);
  return fmt::format("{:.{}f}%", 100 * fraction, size >= 1000 ? 0 : nearly_none_or_all ? 2 : 1);
}

std::string signed_percent(double fraction) { return (fraction > 0 ? "+" : "") + percent(fraction); }

std::string basis_points(double fraction) { return fmt::format("{:.2f} bp", 1e4 * fraction); }

std::string probability(double value) { return value < 0.001 ? "<0.001" : fmt::format("{:.3f}", value); }

std::string counted(std::size_t count, const std::string& noun) {
  std::string digits = std::to_string(count);
  for (auto end = std::ssize(digits) - 3; end > 0; end -= 3) digits.insert(end, ",");
  return fmt::format("{} {}{}", digits, noun, count == 1 ? "" : "s");
}

}  // namespace indaba::base
