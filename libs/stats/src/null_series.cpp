#include "null_series.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include <boost/random/chi_squared_distribution.hpp>
#include <boost/random/normal_distribution.hpp>

namespace indaba::stats {
namespace {

/// The error in phi matters as 1 - |phi| nears it, so periods count by the square of that.
constexpr double kLeastEffectivePeriods = 1000;
constexpr std::size_t kPeriodsBeforeEachPooled = 10;

struct PoolOfShocks {
  double sum = 0;
  double squares = 0;  ///< About their mean.
};

PoolOfShocks normal_pool(std::size_t size, SplitMix& random) {
  const auto count = static_cast<double>(size);
  const double sum = std::sqrt(count) * boost::random::normal_distribution<double>{}(random);
  return {sum, size == 1 ? 0 : boost::random::chi_squared_distribution<double>{count - 1}(random)};
}

PoolOfShocks resampled_pool(std::size_t size, std::span<const double> residuals, SplitMix& random) {
  double sum = size % 2 == 0 ? 0 : residuals[random.below(residuals.size())], squares = sum * sum;
  for (std::size_t pair = 0; pair < size / 2; ++pair) {
    const auto [first, second] = random.two_below(residuals.size());
    sum += residuals[first] + residuals[second];
    squares += residuals[first] * residuals[first] + residuals[second] * residuals[second];
  }
  return {sum, std::max(0.0, squares - sum * sum / static_cast<double>(size))};
}

}  // namespace

WholeNull::WholeNull(ProfitModel model, const ProfitParameters& point, std::size_t periods,
                     std::span<const double> residuals)
    : fit_{model, Design::of_periods(periods), {0, point.theta, point.lambda, point.phi}},
      phi_(point.phi),
      residuals_(residuals) {
  for (std::size_t i = 1; i <= periods; ++i) {
    means_.push_back(point.mu * std::pow(static_cast<double>(i), point.theta));
    scales_.push_back(std::pow(static_cast<double>(i), point.lambda));
  }
}

void WholeNull::draw(SplitMix random, std::span<double> series) const {
  boost::random::normal_distribution<double> normal;
  double last = 0;
  for (std::size_t i = 0; i < series.size(); ++i) {
    const double shock = residuals_.empty() ? normal(random) : residuals_[random.below(residuals_.size())];
    series[i] = means_[i] + scales_[i] * (shock + phi_ * std::exchange(last, shock));
  }
}

bool PooledNull::suits(const ProfitParameters& point, std::size_t periods) {
  return periods > kMostPeriodsOfAShortSeries && point.theta == 0 && point.lambda == 0 &&
         static_cast<double>(periods) * std::pow(1 - std::abs(point.phi), 2) >= kLeastEffectivePeriods;
}

PooledNull::PooledNull(ProfitModel model, const ProfitParameters& point, std::size_t periods,
                       std::span<const double> residuals)
    : fit_{model.free_mean ? kUm : kCm}, mean_(point.mu / (1 + point.phi)), residuals_(residuals) {
  const auto whole = Design::of_periods(periods);
  auto& pooled = fit_.design = {periods, whole.mean_log};
  for (std::size_t first = 0; first < periods; first += pool_sizes_.back()) {
    pool_sizes_.push_back(std::clamp<std::size_t>(first / kPeriodsBeforeEachPooled, 1, periods - first));
    const auto logs = std::span(whole.logs).subspan(first, pool_sizes_.back());
    const auto size = static_cast<double>(logs.size());
    pooled.loadings.push_back(std::sqrt(size));
    if (size > 1) pooled.loadings.push_back(0);
    pooled.logs.resize(pooled.loadings.size(), std::accumulate(logs.begin(), logs.end(), 0.0) / size);
  }
}

void PooledNull::draw(SplitMix random, std::span<double> series) const {
  std::size_t next = 0;
  for (const auto size : pool_sizes_) {
    const auto [sum, squares] =
        residuals_.empty() ? normal_pool(size, random) : resampled_pool(size, residuals_, random);
    const double root = fit_.design.loadings[next];
    series[next++] = root * mean_ + sum / root;
    if (size > 1) series[next++] = std::sqrt(squares);
  }
}

}  // namespace indaba::stats
