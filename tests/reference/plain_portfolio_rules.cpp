#include "reference/plain_rules.hpp"

namespace indaba::reference {

bool is_portfolio_rule(const std::string& rule) {
  return rule == "zbcrp" || rule == "anti_zbcrp" || rule == "anticor";
}

Vector zbcrp(const Matrix& returns, double shrinkage) {
  const std::size_t m = returns.size();
  Vector mu;
  for (const Vector& stock : returns) mu.push_back(mean(stock));
  Vector w(m);
  if (std::ranges::max(mu) - std::ranges::min(mu) <= 1e-12) return w;

  Matrix s(m, Vector(m));
  for (std::size_t i = 0; i < m; ++i) {
    for (std::size_t j = 0; j < i; ++j)
      s[i][j] = s[j][i] = (1 - shrinkage) * covariance(returns[i], returns[j]);
    s[i][i] = covariance(returns[i], returns[i]) + 1e-8;
  }
  const Vector of_means = solve(s, mu);
  const Vector of_ones = solve(s, Vector(m, 1));
  for (std::size_t i = 0; i < m; ++i) w[i] = of_means[i] - of_ones[i] * sum(of_means) / sum(of_ones);
  return unit(w, 0);
}

Vector anticor(Vector h, const Matrix& returns) {
  const std::size_t m = returns.size();
  Matrix x;
  Matrix y;
  Vector x_variance;
  Vector y_variance;
  Vector mu;
  for (const Vector& stock : returns) {
    const auto middle = stock.begin() + std::ssize(stock) / 2;
    x.emplace_back(stock.begin(), middle);
    y.emplace_back(middle, stock.end());
    x_variance.push_back(covariance(x.back(), x.back()));
    y_variance.push_back(covariance(y.back(), y.back()));
    mu.push_back(mean(y.back()));
  }
  Matrix rho(m, Vector(m));
  for (std::size_t i = 0; i < m; ++i) {
    for (std::size_t j = 0; j < m; ++j) {
      if (x_variance[i] > 1e-14 && y_variance[j] > 1e-14)
        rho[i][j] = covariance(x[i], y[j]) / std::sqrt(x_variance[i] * y_variance[j]);
    }
  }
  for (std::size_t i = 0; i < m; ++i) {
    for (std::size_t j = 0; j < m; ++j) {
      if (mu[i] - mu[j] <= 1e-12 || rho[i][j] <= 1e-6) continue;
      const double claim = rho[i][j] + std::max(-rho[i][i], 0.0) + std::max(-rho[j][j], 0.0);
      h[i] -= claim / 3;
      h[j] += claim / 3;
    }
  }
  return unit(h, 1e-9);
}

}  // namespace indaba::reference
