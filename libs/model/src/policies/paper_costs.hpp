#pragma once

#include <span>
#include <vector>

#include "experts/experts.hpp"

namespace indaba::model {

struct CostRates {
  double direct;
  double spread;
  double participation;
};

inline constexpr double kBasisPoint = 1e-4;
inline constexpr CostRates kDailyRates{4 * kBasisPoint, kBasisPoint, kBasisPoint};
inline constexpr CostRates kIntradayRates{70.0 / 85 * kBasisPoint, 20.0 / 85 * kBasisPoint,
                                          70.0 / 85 * kBasisPoint};

/// The cost of moving a book from `before` to `after`. `variances` has one entry for each stock.
Cost cost_of(const CostRates& rates, std::span<const double> before, std::span<const double> after,
             std::span<const double> variances);

/// The last few rows of a table with a column for each stock.
class RecentRows {
 public:
  RecentRows(std::size_t limit, std::size_t stocks)
      : limit_(limit), stocks_(stocks), values_(limit * stocks) {}

  std::size_t size() const { return std::min(added_, limit_); }
  /// The oldest is row 0.
  const double* operator[](std::size_t row) const {
    return values_.data() + (added_ - size() + row) % limit_ * stocks_;
  }
  double* add() { return values_.data() + added_++ % limit_ * stocks_; }
  void clear() { added_ = 0; }
  void archive(base::Archive& state) { state(added_, values_); }

 private:
  std::size_t limit_;
  std::size_t stocks_;
  std::size_t added_ = 0;
  std::vector<double> values_;
};

/// Each stock's variance for the impact of a daily step.
class DailyVariance {
 public:
  /// The new members' past comes from a replay.
  void change_members(const MemberMove& move);
  void add(const MemberBars& bars);
  void estimate();
  void end_day() {}
  std::span<const double> variances() const { return variances_; }
  void archive(base::Archive& state) { state(returns_, variances_); }

 private:
  RecentRows returns_{0, 0};
  std::vector<double> means_;
  std::vector<double> variances_;
};

/// Each stock's variance for the impact of an intraday step: forecast from yesterday while the day is young,
/// and realised after that.
class IntradayVariance {
 public:
  explicit IntradayVariance(const Kernels& kernels) : kernels_(&kernels) {}

  /// Between days. A newcomer has no forecast.
  void change_members(const MemberMove& move);
  void add(const MemberBars& bars);
  /// Once after each bar.
  void estimate();
  /// Fits tomorrow's forecast, and starts a new run.
  void end_day();
  std::span<const double> variances() const { return variances_; }
  void archive(base::Archive& state) { state(bars_, squares_, totals_, forecasts_, variances_); }

 private:
  struct Forecast {
    double long_run = 0;
    double excess = 0;  // Over the long run, at the next bar.
    double persistence = 0;

    void archive(base::Archive& state) { state(long_run, excess, persistence); }
  };

  Forecast forecast_for(std::size_t stock) const;

  const Kernels* kernels_;
  int bars_ = 0;
  RecentRows squares_{0, 0};  // Of log returns.
  std::vector<double> totals_;
  std::vector<std::optional<Forecast>> forecasts_;
  std::vector<double> variances_;
};

}  // namespace indaba::model
