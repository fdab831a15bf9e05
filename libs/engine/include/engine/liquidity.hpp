#pragma once

#include <array>
#include <cstdint>

namespace indaba::engine {

/// One stock's volatility and average volume over its last 20 days, for pricing market impact.
class Liquidity {
 public:
  static constexpr std::size_t kArchivedBytes = 360;

  void add_bar(double volume) { volume_today_ += volume; }
  /// Takes the official bar. `close` is 0 for a stock that has had no price.
  void add_day(double close, double volume);
  void adjust(double split, double price_factor);

  /// Volatility times sqrt(shares / average volume), from days that have closed. Until there are some, it
  /// assumes 2% a day and the volume of today so far.
  double impact_of(double shares) const;

 private:
  static constexpr std::int64_t kDays = 20;

  std::array<double, kDays> squared_returns_{};
  std::array<double, kDays> volumes_{};
  std::int64_t days_ = 0;
  double last_close_ = 0;
  double volume_today_ = 0;
  double average_volume_ = 0;
  double volatility_ = 0.02;
};

}  // namespace indaba::engine
