#include "sweep/stitched_curve.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include <fmt/core.h>

namespace indaba::analysis {
namespace {

std::size_t days_before_first_choice(FoldLength length) { return length == FoldLength::week ? 5 : 20; }

std::vector<std::size_t> fold_starts(const std::vector<market::Date>& dates, FoldLength length) {
  std::vector<std::size_t> starts;
  for (auto day = days_before_first_choice(length); day < dates.size(); ++day) {
    if (!in_one_fold(dates[day - 1], dates[day], length)) starts.push_back(day);
  }
  return starts;
}

/// Adds `sign` times what the trial last held before `date`.
void add_holdings(std::map<std::string_view, double>& weights, const Trial& trial, market::Date date,
                  Measure measure, double sign) {
  const auto later = std::ranges::lower_bound(trial.holdings, date, {}, &Holdings::date);
  if (later == trial.holdings.begin()) return;
  const auto& held = measure == Measure::account ? std::prev(later)->account : std::prev(later)->model;
  for (std::size_t stock = 0; stock < held.size(); ++stock)
    weights[trial.symbols[stock]] += sign * held[stock];
}

double cost_of_switch(const Trial* from, const Trial& to, market::Date date, Measure measure) {
  std::map<std::string_view, double> trades;
  add_holdings(trades, to, date, measure, 1);
  if (from != nullptr) add_holdings(trades, *from, date, measure, -1);
  double traded = 0;
  for (const auto& [symbol, weight] : trades) traded += std::abs(weight);
  return to.cost_per_unit * traded;
}

}  // namespace

std::size_t StitchedCurve::switches() const {
  std::size_t count = 0;
  for (std::size_t fold = 1; fold < folds.size(); ++fold)
    count += folds[fold].trial != folds[fold - 1].trial ? 1 : 0;
  return count;
}

double StitchedCurve::switching_cost() const {
  double cost = 0;
  for (const auto& fold : folds) cost += fold.switch_cost;
  return cost;
}

stats::Testable<StitchedCurve> stitched_curve(const Ranking& ranking, const std::vector<Trial>& trials,
                                              const TrialReturns& columns) {
  const auto starts = fold_starts(ranking.dates, ranking.fold);
  if (starts.empty()) {
    return stats::NotTestable{fmt::format("the trials are too short: no {} starts after their first {} days",
                                          kFoldLengthNames.at(static_cast<std::size_t>(ranking.fold)),
                                          days_before_first_choice(ranking.fold))};
  }
  const auto trial_in = [&](std::size_t column) { return &trials[columns.trials[column]]; };
  StitchedCurve curve{stats::walk_forward(
      columns.excess, starts, [&](std::optional<std::size_t> from, std::size_t to, std::size_t day) {
        return cost_of_switch(from ? trial_in(*from) : nullptr, *trial_in(to), ranking.dates[day],
                              ranking.measure);
      })};

  const auto path_of = [&](std::span<const stats::Fold> folds, std::vector<double>& cash) {
    const auto returns = stats::stitched_returns(columns.returns, folds);
    for (const auto& fold : folds) {
      for (auto day = fold.first; day < fold.end; ++day)
        cash.push_back(columns.returns(day, fold.trial) - columns.excess(day, fold.trial));
    }
    return StitchedCurve::Path{stats::wealth_of(returns),
                               stats::performance(returns, ranking.days_per_year, cash)};
  };
  const std::size_t winner =
      std::ranges::find(columns.trials, ranking.rows.front().trial) - columns.trials.begin();
  std::vector<double> cash, winners_cash;
  curve.followed = path_of(curve.folds, cash);
  curve.hindsight =
      path_of(std::array{stats::Fold{starts.front(), ranking.dates.size(), winner}}, winners_cash);
  if (ranking.measure == Measure::account) curve.cash = stats::wealth_of(cash);
  for (auto& fold : curve.folds) fold.trial = columns.trials[fold.trial];
  return curve;
}

}  // namespace indaba::analysis
