#include "stats/performance.hpp"

#include <algorithm>
#include <cmath>

#include "stats/descriptive.hpp"

namespace indaba::stats {

constexpr double kRounding = 1e-14;

Performance performance(std::span<const double> returns, double days_per_year,
                        std::span<const double> riskfree) {
  Performance result;
  const auto wealth = wealth_of(returns);
  if (!wealth.empty()) {
    result.total_return = wealth.back() - 1;
    result.max_drawdown = std::ranges::max(drawdowns_of(wealth));
  }
  const Summary daily(returns);
  if (returns.size() < 2 || !std::isfinite(daily.squares())) {
    const NotTestable why{returns.size() < 2 ? "it takes two days to annualise" : "a return is not finite"};
    result.annual_return = result.annual_volatility = result.sharpe = why;
    return result;
  }
  result.annual_return = std::pow(wealth.back(), days_per_year / static_cast<double>(returns.size())) - 1;
  result.annual_volatility = daily.deviation() * std::sqrt(days_per_year);

  const auto excess = excess_returns(returns, riskfree);
  if (Summary(excess).deviation() > kRounding) {
    result.sharpe = sharpe_per_period(excess) * std::sqrt(days_per_year);
  } else {
    result.sharpe = NotTestable{"the returns are constant"};
  }
  return result;
}

std::vector<double> excess_returns(std::span<const double> returns, std::span<const double> riskfree) {
  std::vector<double> excess(returns.begin(), returns.end());
  for (std::size_t day = 0; day < riskfree.size(); ++day) {
    excess[day] -= riskfree[day];
    if (std::abs(excess[day]) < kRounding) excess[day] = 0;
  }
  return excess;
}

std::vector<double> wealth_of(std::span<const double> returns) {
  std::vector<double> wealth(returns.size());
  double now = 1;
  std::ranges::transform(returns, wealth.begin(), [&now](double r) { return now *= std::max(1 + r, 0.0); });
  return wealth;
}

std::vector<double> returns_of(std::span<const double> wealth) {
  std::vector<double> returns(wealth.size());
  for (std::size_t t = 0; t < wealth.size(); ++t) {
    const double before = t == 0 ? 1 : wealth[t - 1];
    returns[t] = before > 0 ? wealth[t] / before - 1 : 0;
  }
  return returns;
}

std::vector<double> drawdowns_of(std::span<const double> wealth) {
  std::vector<double> drawdowns(wealth.size());
  double peak = 1;
  for (std::size_t t = 0; t < wealth.size(); ++t) {
    peak = std::max(peak, wealth[t]);
    drawdowns[t] = 1 - wealth[t] / peak;
  }
  return drawdowns;
}

double sharpe_per_period(std::span<const double> returns) { return Summary(returns).sharpe(); }

}  // namespace indaba::stats
