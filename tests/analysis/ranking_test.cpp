#include "analysis/ranking.hpp"

#include <gmock/gmock.h>

#include "synthetic_run.hpp"

namespace indaba::analysis {
namespace {

using market::make_date;
using testing::HasSubstr;

/// Every day of 2024's first three months, with cash at 1 bp a day. The model makes `model_mean` and the
/// account so much over cash in each month, give or take 10 bp in turn.
Trial trial_with(const std::array<double, 3>& means, double model_mean = 0) {
  Trial trial{.account_traded = true, .cost_per_unit = 0.01};
  auto& daily = trial.daily;
  double account = 1, model = 1, cash = 1, noise = 0.001;
  for (auto date = make_date(2024, 1, 1); date < make_date(2024, 4, 1); date += std::chrono::days{1}) {
    const auto month = static_cast<unsigned>(std::chrono::year_month_day{date}.month());
    daily.dates.push_back(date);
    daily.cash.push_back(cash *= 1.0001);
    daily.account.push_back(account *= 1.0001 + means.at(month - 1) + (noise = -noise));
    daily.net.push_back(model *= 1 + model_mean + noise);
  }
  daily.gross = daily.net;
  return trial;
}

Ranking ranked(const std::vector<Trial>& trials, Measure measure = Measure::account) {
  config::SweepAxis axis{"universe.size"};
  while (axis.values.size() < trials.size()) axis.values.push_back(std::to_string(axis.values.size() + 1));
  Workers workers(1);
  return rank(Grid(config::load(), {axis}), trials, {.measure = measure, .blocks = 4}, workers);
}

TEST(Ranking, WalksForwardAndPaysForWhatDiffersBetweenTheHoldings) {
  std::vector trials{trial_with({0.001, -0.003, 0}), trial_with({0, 0.002, 0.002})};
  trials[0].symbols = {"A", "B"};
  trials[0].holdings = {{make_date(2024, 1, 31), {}, {0.25}}, {make_date(2024, 2, 29), {}, {0.5, -0.25}}};
  trials[1].symbols = {"C", "A"};
  trials[1].holdings = {{make_date(2024, 2, 29), {}, {0.125, 0.5}}};
  const auto ranking = ranked(trials);
  const auto& curve = *ranking.walk_forward;
  EXPECT_THAT(curve.folds,
              testing::ElementsAre(stats::Fold{31, 60, 0, 0.0025}, stats::Fold{60, 91, 1, 0.00375}));
  const auto &first = trials[0].daily.account, &second = trials[1].daily.account;
  EXPECT_NEAR(curve.followed.wealth.back(),
              0.9975 * first[59] / first[30] * 0.99625 * second[90] / second[59], 1e-12);
  EXPECT_NEAR(curve.hindsight.wealth.back(), second[90] / second[30], 1e-12);
  EXPECT_NEAR(curve.cash.back(), std::pow(1.0001, 60), 1e-12);
  EXPECT_EQ(headline_of(ranking), "1 trial beats cash by more than luck, with all counted.");
}

TEST(Ranking, MarksTrialsThatNeverTradedOrWereRuined) {
  std::vector trials(3, trial_with({-0.001, -0.001, -0.001}));
  trials[0].daily.account = trials[0].daily.cash;
  trials[0].account_traded = false;
  trials[1].daily.ruined_on = make_date(2024, 2, 1);
  std::fill(trials[1].daily.account.begin() + 31, trials[1].daily.account.end(), 0);
  const auto ranking = ranked(trials);
  const auto row_of = [&](std::size_t trial) {
    return *std::ranges::find(ranking.rows, trial, &Ranking::Row::trial);
  };
  EXPECT_EQ(remark_on(row_of(0)), "never traded");
  EXPECT_FALSE(row_of(0).adjusted_p_value);
  EXPECT_EQ(remark_on(row_of(1)), "ruined on 2024-02-01");
  EXPECT_EQ(row_of(1).account_return, -1);
  EXPECT_EQ(remark_on(row_of(2)), "");
  EXPECT_THAT(to_csv(ranking), testing::AllOf(HasSubstr(",,false,\n"), HasSubstr(",true,2024-02-01\n")));
  EXPECT_EQ(ranking.walk_forward->folds.back().trial, 0) << "cash is better than a loss";
}

TEST(Ranking, ClaimsNoGainThatOnlyTheModelMade) {
  const auto ranking =
      ranked({trial_with({0, -0.001, 0}, 0.003), trial_with({0, 0, -0.001}, 0.002)}, Measure::net);
  EXPECT_LT(ranking.edges.result->p_value, 0.01);
  EXPECT_THAT(headline_of(ranking), HasSubstr("none of their accounts beats cash"));
  EXPECT_THAT(test::text_on(findings_of(ranking), "Any edge"), HasSubstr("in the model alone"));
}

TEST(Folds, FollowTheCalendar) {
  EXPECT_TRUE(in_one_fold(make_date(2024, 12, 30), make_date(2025, 1, 5), FoldLength::week));
  EXPECT_FALSE(in_one_fold(make_date(2025, 1, 5), make_date(2025, 1, 6), FoldLength::week));
  EXPECT_FALSE(in_one_fold(make_date(2024, 1, 5), make_date(2025, 1, 5), FoldLength::month));
  EXPECT_TRUE(in_one_fold(make_date(2024, 4, 1), make_date(2024, 6, 30), FoldLength::quarter));
  EXPECT_FALSE(in_one_fold(make_date(2024, 6, 30), make_date(2024, 7, 1), FoldLength::quarter));
}

TEST(Trials, ThatShareTheirExpertsAreTheirOwnBacktestsToTheBit) {
  const auto events = test::synthetic_events({.days = 3, .stocks = 4});
  std::vector<config::Config> configs;
  std::vector<engine::Settings> settings;
  for (const auto* setting :
       {"policy.kind=paper", "policy.horizon=2", "policy.cost_bp=0", "account.band_percent=3"}) {
    configs.push_back(
        test::small_config({"policy.kind=cost_aware", "policy.prior=10", "policy.cost_bp=0.1", setting}));
    settings.push_back(config::engine_settings(configs.back()));
  }
  Workers workers(1);
  const auto trials = run_trials(settings, events, true, workers);
  for (std::size_t trial = 0; trial < trials.size(); ++trial) {
    const auto alone = daily_wealth(backtest(configs[trial], events));
    EXPECT_TRUE(trials[trial].account_traded);
    EXPECT_EQ(trials[trial].daily.net, alone.net);
    EXPECT_EQ(trials[trial].daily.account, alone.account);
  }
}

TEST(Trials, KeepWhatWasHeldAtEachMonthsEnd) {
  const auto run = test::synthetic_run({.days = 30, .intraday = false});
  Workers workers(1);
  const auto trial = run_trials({config::engine_settings(run.config)}, run.events, false, workers).at(0);
  ASSERT_EQ(trial.holdings.size(), 1);
  EXPECT_EQ(trial.holdings[0].date, make_date(2024, 1, 31));
  double exposure = 0;
  for (const double weight : trial.holdings[0].account) exposure += std::abs(weight);
  EXPECT_NEAR(exposure, run.steps.at(17).account.exposure / run.steps.at(17).account.equity, 1e-5);
  EXPECT_GT(exposure, 0.1);
  EXPECT_DOUBLE_EQ(trial.cost_per_unit, 20.5e-4);
}

}  // namespace
}  // namespace indaba::analysis
