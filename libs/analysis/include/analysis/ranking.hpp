#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "analysis/edges.hpp"
#include "analysis/grid.hpp"
#include "analysis/trial.hpp"
#include "analysis/verdict_line.hpp"
#include "stats/deflated_sharpe.hpp"
#include "stats/pbo.hpp"
#include "stats/performance.hpp"
#include "stats/walk_forward.hpp"

namespace indaba::analysis {

/// Whose daily returns rank a sweep's trials. The account's are taken in excess of cash.
enum class Measure { net, gross, account };
inline constexpr std::array<std::string_view, 3> kMeasureNames{"net", "gross", "account"};

struct RankingOptions {
  Measure measure = Measure::net;
  int blocks = 0;
  stats::SpaOptions spa;
  FoldLength fold = FoldLength::month;
};

/// A walk-forward: what following the best trial so far would have made, beside the best in hindsight.
struct StitchedCurve {
  struct Path {
    std::vector<double> wealth;  ///< After each day of the folds, from 1.
    stats::Performance performance;
  };

  std::vector<stats::Fold> folds;  ///< Over the ranking's dates, with the grid's trials.
  Path followed;
  Path hindsight;
  std::vector<double> cash;  ///< Empty unless the measure is the account.

  std::size_t switches() const;
  double switching_cost() const;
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
    double cash_return = 0;
    bool traded = true;  ///< Whether the account did, if it is the measure, or else the model.
    bool account_traded = true;
    std::optional<market::Date> ruined_on;
    stats::Testable<double> adjusted_p_value;
  };
  struct Failure {
    std::size_t trial = 0;
    std::vector<std::string> values;
    std::string reason;
  };

  Measure measure = Measure::net;
  FoldLength fold = FoldLength::month;
  std::vector<config::SweepAxis> axes;
  std::vector<market::Date> dates;
  double days_per_year = 0;
  std::vector<Row> rows;  ///< From the best Sharpe ratio down; those that have none come last.
  std::vector<Failure> failures;
  std::vector<std::string> idle_keys;  ///< Those whose values all gave the very same results.
  stats::Testable<stats::Overfitting> overfitting;
  stats::Testable<stats::DeflatedSharpe> deflated_sharpe;
  EdgeTest edges;  ///< Over the trials that ran, named by their numbers from 1.
  stats::Testable<StitchedCurve> walk_forward;
};

/// `trials` are the grid's, in order. Throws InputError if all failed, or if they share no day.
Ranking rank(const Grid& grid, const std::vector<Trial>& trials, const RankingOptions& options,
             Workers& workers);

/// What was ranked and over which days, in a line.
std::string describe(const Ranking& ranking);
std::string headline_of(const Ranking& ranking);
std::vector<VerdictLine> findings_of(const Ranking& ranking);
/// `never traded`, `ruined on 2020-03-16`, or nothing.
std::string remark_on(const Ranking::Row& row);

std::string to_csv(const Ranking& ranking);
std::string to_json(const Ranking& ranking);

}  // namespace indaba::analysis
