#pragma once

#include <algorithm>

namespace indaba::market {

struct Bar {
  double open = 0;
  double high = 0;
  double low = 0;
  double close = 0;
  double volume = 0;

  static constexpr Bar flat(double price, double traded = 0) { return {price, price, price, price, traded}; }

  /// Takes in the bar that follows this one.
  void extend(const Bar& later) {
    high = std::max(high, later.high);
    low = std::min(low, later.low);
    close = later.close;
    volume += later.volume;
  }

  bool operator==(const Bar&) const = default;
};

}  // namespace indaba::market
