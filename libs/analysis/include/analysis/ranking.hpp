#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/books.hpp"
#include "analysis/grid.hpp"
#include "stats/deflated_sharpe.hpp"
#include "stats/pbo.hpp"
#include "stats/performance.hpp"

namespace indaba::analysis {

/// Whose daily returns rank a sweep's trials. The account's are taken in excess of cash.
enum class Measure { net, gross, account };
inline constexpr std::array<std::string_view, 3> kMeasureNames{"net", "gross", "account"};

struct Trial {
  std::string failure;  ///< Why it could not be run, if so.
  DailyWealth daily;    ///< Without look_ahead.
};

/// Every figure covers the days that all the trials traded.
struct Ranking {
  struct Row {
    std::size_t trial = 0;
    std::vector<std::string> values;
    stats::Performance performance;  ///< Of the measure.
    double gross_return = 0;
    double net_return = 0;
    double account_return = 0;
  };
  struct Failure {
    std::size_t trial = 0;
    std::vector<std::string> values;
    std::string reason;
  };

  Measure measure = Measure::net;
  std::vector<std::string> keys;
  std::vector<market::Date> dates;
  double days_per_year = 0;
  std::vector<Row> rows;  ///< From the best Sharpe ratio down; those that have none come last.
  std::vector<Failure> failures;
  stats::Testable<stats::Overfitting> overfitting;
  stats::Testable<stats::DeflatedSharpe> deflated_sharpe;
};

/// `trials` are the grid's, in order. Throws InputError if all failed, or if they share no day.
Ranking rank(const Grid& grid, const std::vector<Trial>& trials, Measure measure, int blocks);

std::string to_csv(const Ranking& ranking);
std::string to_json(const Ranking& ranking);

}  // namespace indaba::analysis
