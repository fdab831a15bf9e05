#pragma once

// The arithmetic of mending one bar's prices. `last_close` is the stock's last trusted close, or 0.

#include <cmath>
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

/// The units that a market's prices may flip between.
struct Units {
  int factor = 0;                ///< Of the larger to the smaller; 0 if there is only one.
  bool by_any_far_move = false;  ///< The first edition's rule.

  /// Converts by the factor to the power of `shift`.
  double shifted(double price, int shift) const;
  /// The shift that brings a close into the unit of the last, which itself needed `last_shift`.
  int shift_of_close(double close, double last_close, int last_shift) const;
};

/// How far apart two prices are, whichever is the higher.
inline double distance(double a, double b) { return std::abs(std::log(a / b)); }

struct Repair {
  Problem problem;
  std::string detail;
};

struct RepairedBar {
  market::Bar bar;
  std::vector<Repair> repairs;
  int shift = 0;  ///< That the bar as a whole needed.
};

RepairedBar repair_bar(const market::Bar& reported, double last_close, int last_shift, const Units& units);

}  // namespace indaba::mend
