#include "engine/liquidity.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace indaba::engine {

void Liquidity::add_day(double close, double volume) {
  volume_today_ = 0;
  if (close <= 0) return;
  const auto mean = [](const auto& ring, std::int64_t count) {
    return std::accumulate(ring.begin(), ring.end(), 0.0) / static_cast<double>(std::min(count, kDays));
  };
  if (days_ > 0) {
    const double change = close / last_close_ - 1;
    squared_returns_[(days_ - 1) % kDays] = change * change;
    volatility_ = std::sqrt(mean(squared_returns_, days_));
  }
  volumes_[days_ % kDays] = volume;
  average_volume_ = mean(volumes_, ++days_);
  last_close_ = close;
}

void Liquidity::adjust(double split, double price_factor) {
  for (double& volume : volumes_) volume *= split;
  average_volume_ *= split;
  last_close_ *= price_factor;
}

double Liquidity::impact_of(double shares) const {
  const double volume = average_volume_ > 0 ? average_volume_ : volume_today_;
  return volume > 0 ? volatility_ * std::sqrt(shares / volume) : 0;
}

}  // namespace indaba::engine
