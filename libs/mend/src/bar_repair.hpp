#pragma once

// The arithmetic of mending one bar's prices. `last_close` is the stock's last trusted close, or 0.

#include <string>
#include <vector>

#include "market/bar.hpp"
#include "mend/findings.hpp"

namespace indaba::mend {

/// A close that moves by more than this factor, either way, gets a warning.
inline constexpr double kJumpFactor = 1.4;

inline bool within_factor(double a, double b, double factor) { return a <= b * factor && b <= a * factor; }

/// The quick test that nearly every bar passes: there is nothing to repair and nothing to warn of.
inline bool is_plainly_sound(const market::Bar& bar, double last_close) {
  return bar.low <= std::min(bar.open, bar.close) && bar.high >= std::max(bar.open, bar.close) &&
         bar.high <= bar.low * kJumpFactor && within_factor(bar.close, last_close, kJumpFactor);
}

struct Repair {
  Problem problem;
  std::string detail;
};

struct RepairedBar {
  market::Bar bar;
  std::vector<Repair> repairs;
};

/// Knows nothing of the past but the last close, which the events hold, so a restart changes no result.
RepairedBar repair_bar(const market::Bar& reported, double last_close);

}  // namespace indaba::mend
