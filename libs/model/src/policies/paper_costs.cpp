#include "policies/paper_costs.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace indaba::model {
namespace {

constexpr double kNoWeight = 1e-9;
constexpr std::size_t kDailyReturns = 90;
constexpr std::size_t kGarchReturns = 60;
constexpr int kForecastBars = 15;
constexpr int kTooFewBarsToFit = 20;

}  // namespace

Cost cost_of(const CostRates& rates, std::span<const double> before, std::span<const double> after,
             std::span<const double> variances) {
  double impact = 0;
  int held = 0;
  int flips = 0;
  for (std::size_t stock = 0; stock < variances.size(); ++stock) {
    const double size = std::abs(after[stock]);
    if (size <= kNoWeight) continue;
    ++held;
    impact += std::sqrt(variances[stock] * rates.participation * size);
    flips += static_cast<int>(before[stock] * std::copysign(1.0, after[stock]) < -kNoWeight);
  }
  return held == 0 ? Cost{} : Cost{rates.direct, rates.spread * flips, impact};
}

void DailyVariance::change_members(const MemberMove& move) {
  returns_ = {kDailyReturns, move.after.size()};
  means_.resize(move.after.size());
  variances_.assign(move.after.size(), 0);
}

void DailyVariance::add(const MemberBars& bars) {
  if (!bars.first) std::ranges::copy(bars.returns, returns_.add());
}

void DailyVariance::estimate() {
  const std::size_t days = returns_.size();
  if (days < 2) return;
  std::ranges::fill(means_, 0.0);
  std::ranges::fill(variances_, 0.0);
  const double per_day = 1 / static_cast<double>(days);
  const double per_degree = 1 / static_cast<double>(days - 1);
  for (std::size_t day = 0; day < days; ++day) {
    const double* row = returns_[day];
    for (std::size_t stock = 0; stock < means_.size(); ++stock) means_[stock] += row[stock] * per_day;
  }
  for (std::size_t day = 0; day < days; ++day) {
    const double* row = returns_[day];
    for (std::size_t stock = 0; stock < means_.size(); ++stock) {
      const double deviation = row[stock] - means_[stock];
      variances_[stock] += deviation * deviation * per_degree;
    }
  }
}

void IntradayVariance::change_members(const MemberMove& move) {
  squares_ = {kGarchReturns, move.after.size()};
  totals_.assign(move.after.size(), 0);
  forecasts_ = move.applied_to(forecasts_);
  variances_.assign(move.after.size(), 0);
}

void IntradayVariance::add(const MemberBars& bars) {
  const auto& returns = bars.returns;
  if (++bars_ > 1) {
    double* squares = squares_.add();
    for (std::size_t stock = 0; stock < returns.size(); ++stock) {
      // A fall to a 10^16th of the price rounds to -1, which has no logarithm.
      const double log_return = std::log(std::max(1 + returns[stock], 1e-16));
      squares[stock] = log_return * log_return;
      totals_[stock] += squares[stock];
    }
  }
}

void IntradayVariance::estimate() {
  const double per_return = 1.0 / std::max(bars_ - 1, 1);
  for (std::size_t stock = 0; stock < variances_.size(); ++stock) {
    if (auto& forecast = forecasts_[stock]; forecast && bars_ <= kForecastBars) {
      variances_[stock] = forecast->long_run + forecast->excess;
      forecast->excess *= forecast->persistence;
    } else {
      variances_[stock] = totals_[stock] * per_return;
    }
  }
}

void IntradayVariance::end_day() {
  for (std::size_t stock = 0; stock < forecasts_.size(); ++stock)
    forecasts_[stock] = bars_ > kTooFewBarsToFit ? std::optional{forecast_for(stock)} : std::nullopt;
  bars_ = 0;
  squares_.clear();
  std::ranges::fill(totals_, 0.0);
}

IntradayVariance::Forecast IntradayVariance::forecast_for(std::size_t stock) const {
  std::array<double, kGarchReturns> buffer{};
  const std::span squares{buffer.data(), squares_.size()};
  double mean = 0;
  for (std::size_t i = 0; i < squares.size(); ++i) {
    squares[i] = squares_[i][stock];
    mean += squares[i];
  }
  mean /= static_cast<double>(squares.size());
  if (mean == 0) return {};
  for (double& square : squares) square /= mean;
  const GarchFit fit = kernels_->fit_garch(squares);
  return {mean, mean * (fit.next_variance - 1), fit.persistence};
}

}  // namespace indaba::model
