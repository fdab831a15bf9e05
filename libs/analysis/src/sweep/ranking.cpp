#include "analysis/ranking.hpp"

#include <algorithm>
#include <cmath>

#include "base/error.hpp"
#include "sweep/stitched_curve.hpp"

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

bool model_traded(const DailyWealth& daily) {
  return std::ranges::any_of(daily.net, [](double wealth) { return wealth != 1; });
}

/// Adds the trial's row, and fills its column.
void add_row(Ranking& ranking, Ranking::Row row, const Trial& trial, TrialReturns& columns) {
  const auto& daily = trial.daily;
  const auto gross = returns_on(ranking.dates, daily, daily.gross);
  const auto net = returns_on(ranking.dates, daily, daily.net);
  const auto account = returns_on(ranking.dates, daily, daily.account);
  auto cash = returns_on(ranking.dates, daily, daily.cash);
  row.gross_return = stats::wealth_of(gross).back() - 1;
  row.net_return = stats::wealth_of(net).back() - 1;
  row.account_return = daily.ruined_on ? -1 : stats::wealth_of(account).back() - 1;
  row.cash_return = stats::wealth_of(cash).back() - 1;
  row.account_traded = trial.account_traded;
  row.traded = ranking.measure == Measure::account ? trial.account_traded : model_traded(daily);
  row.ruined_on = daily.ruined_on;

  const auto& returns = ranking.measure == Measure::net     ? net
                        : ranking.measure == Measure::gross ? gross
                                                            : account;
  if (ranking.measure != Measure::account) cash.clear();
  row.performance = stats::performance(returns, ranking.days_per_year, cash);
  const auto excess = stats::excess_returns(returns, cash);
  for (std::size_t day = 0; day < returns.size(); ++day) {
    columns.returns(day, columns.trials.size()) = returns[day];
    columns.excess(day, columns.trials.size()) = excess[day];
  }
  columns.trials.push_back(row.trial);
  ranking.rows.push_back(std::move(row));
}

std::vector<std::string> idle_keys_of(const Grid& grid, const std::vector<Trial>& trials) {
  const auto are_alike = [](const Trial& one, const Trial& other) {
    return one.failure == other.failure && one.daily.gross == other.daily.gross &&
           one.daily.net == other.daily.net && one.daily.account == other.daily.account;
  };
  std::vector<std::string> keys;
  std::size_t stride = grid.size();  // From a trial to that with an axis's next value.
  for (const auto& [key, values] : grid.axes()) {
    stride /= values.size();
    bool is_idle = values.size() > 1;
    for (std::size_t trial = 0; is_idle && trial < trials.size(); ++trial)
      is_idle = trial / stride % values.size() == 0 || are_alike(trials[trial], trials[trial - stride]);
    if (is_idle) keys.push_back(key);
  }
  return keys;
}

double sharpe_or_last(const Ranking::Row& row) {
  return row.performance.sharpe ? *row.performance.sharpe : -HUGE_VAL;
}

/// The rows are still in the order of the columns.
void add_tests(Ranking& ranking, const stats::Matrix& excess, const RankingOptions& options,
               Workers& workers) {
  std::vector<double> sharpes;
  for (const auto& row : ranking.rows) {
    sharpes.push_back(stats::sharpe_per_period(excess.column(sharpes.size())));
    ranking.edges.names.push_back(std::to_string(row.trial + 1));
  }
  const auto winner = std::ranges::max_element(ranking.rows, {}, sharpe_or_last) - ranking.rows.begin();
  ranking.deflated_sharpe = stats::deflated_sharpe(excess.column(winner), sharpes);
  ranking.overfitting = stats::overfitting(excess, options.blocks, [&workers](double) { workers.check(); });
  const auto& result = ranking.edges.result = stats::test_spa(excess, options.spa, workers.for_each());
  for (std::size_t column = 0; column < ranking.rows.size(); ++column) {
    ranking.rows[column].adjusted_p_value =
        result ? result->trials[column].adjusted_p_value : stats::NotTestable{result.reason()};
  }
}

}  // namespace

Ranking rank(const Grid& grid, const std::vector<Trial>& trials, const RankingOptions& options,
             Workers& workers) {
  Ranking ranking{options.measure, options.fold, grid.axes(), shared_dates(trials)};
  const auto ran = static_cast<std::size_t>(std::ranges::count(trials, "", &Trial::failure));
  TrialReturns columns{{}, {ranking.dates.size(), ran}, {ranking.dates.size(), ran}};
  for (std::size_t trial = 0; trial < trials.size(); ++trial) {
    workers.check();
    if (!trials[trial].failure.empty()) {
      ranking.failures.push_back({trial, grid.values(trial), trials[trial].failure});
      continue;
    }
    if (ranking.rows.empty()) {
      ranking.days_per_year =
          periods_per_year(config::load_calendar(grid.config(trial).market), ranking.dates);
    }
    add_row(ranking, {trial, grid.values(trial)}, trials[trial], columns);
  }
  ranking.idle_keys = idle_keys_of(grid, trials);
  add_tests(ranking, columns.excess, options, workers);
  std::ranges::sort(ranking.rows, {},
                    [](const auto& row) { return std::pair{-sharpe_or_last(row), row.trial}; });
  ranking.walk_forward = stitched_curve(ranking, trials, columns);
  return ranking;
}

}  // namespace indaba::analysis
