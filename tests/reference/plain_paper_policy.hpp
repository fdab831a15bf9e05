#pragma once

#include "reference/plain_run.hpp"

namespace indaba::reference {

struct Charge {
  double direct = 0;
  double spread = 0;
  double impact = 0;

  double total() const { return direct + spread + impact; }
};

/// The paper's mixture: long the experts that are richer than average, and short the poorer.
Weights paper_mixture(const Run& run, const std::vector<Weights>& controls, const Vector& wealth,
                      std::size_t stocks);

/// The paper's cost of holding `b` after `previous`. `sigma` goes by stock.
Charge paper_cost(bool daily, const Weights& b, const Weights& previous, const Vector& sigma);

/// The last `n` log returns, or as many as there are.
Vector last_log_returns(const Chart& chart, int n);

/// GARCH(1,1), fitted to log returns.
class GarchForecast {
 public:
  explicit GarchForecast(const Vector& x);

  /// The volatility `k` bars ahead.
  double sigma(int k) const { return std::sqrt(v_ + std::pow(persistence_, k - 1) * (next_ - v_)); }

 private:
  double v_ = 0;
  double persistence_ = 0;
  double next_ = 0;
};

}  // namespace indaba::reference
