#include "analysis/ranking.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"

namespace indaba::analysis {
namespace {

std::vector<market::Date> shared_dates(const std::vector<Trial>& trials) {
  const auto ran = [](const Trial& trial) { return trial.failure.empty(); };
  const auto first = std::ranges::find_if(trials, ran);
  if (first == trials.end()) throw InputError("no trial could be run; the first: " + trials.front().failure);
  auto dates = first->daily.dates;
  for (const auto& trial : trials) {
    if (!ran(trial)) continue;
    std::erase_if(dates,
                  [&](market::Date date) { return !std::ranges::binary_search(trial.daily.dates, date); });
  }
  if (dates.empty())
    throw InputError("not testable: the trials share no trading day, so they cannot be ranked");
  return dates;
}

std::vector<double> returns_on(const std::vector<market::Date>& dates, const DailyWealth& daily,
                               const std::vector<double>& wealth) {
  const auto all = stats::returns_of(wealth);
  std::vector<double> returns;
  returns.reserve(dates.size());
  for (const auto date : dates) {
    returns.push_back(all[std::ranges::lower_bound(daily.dates, date) - daily.dates.begin()]);
  }
  return returns;
}

/// Adds the trial's row, and returns the daily profits that rank it.
std::vector<double> add_row(Ranking& ranking, Ranking::Row row, const DailyWealth& daily) {
  const auto gross = returns_on(ranking.dates, daily, daily.gross);
  const auto net = returns_on(ranking.dates, daily, daily.net);
  const auto account = returns_on(ranking.dates, daily, daily.account);
  row.gross_return = stats::wealth_of(gross).back() - 1;
  row.net_return = stats::wealth_of(net).back() - 1;
  row.account_return = stats::wealth_of(account).back() - 1;

  auto profits = ranking.measure == Measure::net ? net : ranking.measure == Measure::gross ? gross : account;
  std::vector<double> cash;
  if (ranking.measure == Measure::account) cash = returns_on(ranking.dates, daily, daily.cash);
  row.performance = stats::performance(profits, ranking.days_per_year, cash);
  for (std::size_t day = 0; day < cash.size(); ++day) profits[day] -= cash[day];
  ranking.rows.push_back(std::move(row));
  return profits;
}

double sharpe_or_last(const Ranking::Row& row) {
  return row.performance.sharpe ? *row.performance.sharpe : -HUGE_VAL;
}

}  // namespace

Ranking rank(const Grid& grid, const std::vector<Trial>& trials, Measure measure, int blocks) {
  Ranking ranking{.measure = measure, .dates = shared_dates(trials)};
  for (const auto& axis : grid.axes()) ranking.keys.push_back(axis.key);
  std::vector<std::vector<double>> profits;
  std::vector<double> sharpes;
  for (std::size_t trial = 0; trial < trials.size(); ++trial) {
    if (!trials[trial].failure.empty()) {
      ranking.failures.push_back({trial, grid.values(trial), trials[trial].failure});
      continue;
    }
    if (profits.empty()) {
      ranking.days_per_year = trading_days_per_year(config::load_calendar(grid.config(trial).market),
                                                    ranking.dates.front(), ranking.dates.back());
    }
    profits.push_back(add_row(ranking, {trial, grid.values(trial)}, trials[trial].daily));
    sharpes.push_back(stats::sharpe_per_period(profits.back()));
  }
  const auto winner = std::ranges::max_element(ranking.rows, {}, sharpe_or_last) - ranking.rows.begin();
  ranking.deflated_sharpe = stats::deflated_sharpe(profits[winner], sharpes);
  ranking.overfitting = stats::overfitting(stats::Matrix::of_columns(profits), blocks);
  std::ranges::sort(ranking.rows, {},
                    [](const auto& row) { return std::pair{-sharpe_or_last(row), row.trial}; });
  return ranking;
}

}  // namespace indaba::analysis
