#pragma once

#include <optional>

#include "reference/plain_run.hpp"

namespace indaba::reference {

/// One book's cost-aware policy.
class CostAware {
 public:
  /// The population must outlive the policy.
  CostAware(const Population& population, bool intraday);

  /// Fades what was learned. For the intraday book it starts a new run too.
  void begin_day();
  void adjust_for(const market::Adjustment& action);
  /// Parts a and b, on the members of the step before.
  void learn(const Stocks& members, const Weights& returns, const std::vector<Candle>& candles);
  /// Forgets all about the other stocks.
  void keep_only(const Stocks& members);
  /// Parts c to e: the portfolio that follows `b`.
  Weights decide(const Run& run, const std::vector<Weights>& controls, const Weights& b);

 private:
  struct Record {
    Vector x;
    Vector z;
    double sigma = 0;
  };

  struct Memory {
    double squares = 0;
    double weight = 0;
    int count = 0;
    Vector z;
    std::optional<Record> last_step;
    std::optional<Record> two_steps_ago;
    std::optional<double> last_open;  ///< If the stock had a bar at the last step.
  };

  /// Each ready stock's `x`.
  Matrix views(const Run& run, const std::vector<Weights>& controls, const Stocks& ready) const;

  const Population* population_;
  bool intraday_;
  Matrix a_;
  Vector b_;
  std::vector<Memory> memories_;
};

}  // namespace indaba::reference
