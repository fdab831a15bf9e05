#pragma once

#include <optional>
#include <string>
#include <vector>

#include "analysis/account_record.hpp"
#include "analysis/arbitrage.hpp"
#include "analysis/benchmarks.hpp"
#include "analysis/census.hpp"
#include "analysis/member_history.hpp"
#include "analysis/operator_log.hpp"
#include "analysis/policy_history.hpp"
#include "analysis/rules_alone.hpp"
#include "analysis/stored_run.hpp"
#include "analysis/trading_costs.hpp"
#include "analysis/windows.hpp"
#include "analysis/workers.hpp"
#include "stats/performance.hpp"

namespace indaba::analysis {

struct Options {
  stats::MinTOptions min_t;  ///< Its seed also draws the BCRP's portfolios and trains the autoencoder.
  std::size_t skip = 0;      ///< With `periods`, the steps that Min-t tests; see stretch_of.
  std::size_t periods = 0;
  int blocks = 0;
  std::size_t window_days = 0;  ///< 0 is the paper's: 60, or 3 with intraday data.
  int jobs = 0;
  stats::SpaOptions spa;  ///< All but its seed, which is Min-t's.
};

/// A wealth curve with its figures.
struct Track {
  std::string key;  ///< Its name in analysis.json.
  std::string label;
  std::vector<double> wealth;  ///< After each day.
  stats::Performance performance;
};

struct SeriesTest {
  Series series = Series::all_steps;
  Costs costs = Costs::before;
  ArbitrageTest test;
};

/// Every statistic of one run.
struct Analysis {
  std::string name;
  Options options;
  std::vector<std::string> universe;
  bool intraday = false;
  bool cost_aware = false;  ///< At any time. The verdict then judges the account, and not the model.
  market::PriceUnit unit;
  double capital = 0;  ///< At the start.
  std::size_t steps = 0;
  std::size_t steps_tested = 0;
  std::size_t warm_up_days = 0;  ///< Of a live run, before the account began.
  double days_per_year = 0;
  std::vector<std::string> notes;  ///< Whatever a reader should know before trusting the rest.
  DataRecord data;
  std::vector<formula::OwnRule> own_rules;  ///< As they stood at the end.
  std::vector<OperatorAction> operator_log;
  std::vector<std::string> stuck;  ///< A sentence for each position that is, with the way to settle it.

  DailyWealth daily;
  /// `gross`, `net`, `account`, `cost_aware_account`, `bcrp`, `bcrp_of_draws`, `equal_weight`, `best_stock`
  /// and `cash`, less any that cannot be found.
  std::vector<Track> tracks;
  TradingCosts costs;
  AccountRecord account;
  std::vector<SeriesTest> tests;

  // Of a cost-aware run.
  std::optional<AssumedCost> assumed_cost;
  EdgeTest account_edge;  ///< Whether its mean return over cash is more than luck.

  // These need the run's events.
  stats::Testable<Benchmarks> benchmarks;
  WindowTrials windows;
  stats::Testable<Population> population;
  ExpertMap autoencoder;
  ExpertMap principal_components;
  stats::Testable<RulesAlone> rules_alone;
  stats::Testable<std::vector<Spell>> membership;
  stats::Testable<PolicyHistory> policy;              ///< Of a cost-aware run.
  stats::Testable<AccountRecord> cost_aware_account;  ///< Of any other run: what that policy would have made.

  /// By the compound return, which can be a loss though the steps' profits sum to a gain.
  bool gains_before_costs() const { return track("gross")->performance.total_return > 0; }
  /// Null if there is none.
  const Track* track(std::string_view key) const;
  /// The paper's model, CM.
  const ArbitrageTest& test(Series series, Costs costs) const;
};

/// The result depends on the run and the options, but not on `jobs`. Throws InputError if the options ask too
/// much, which it does at once, or if the events are not those of the steps.
Analysis analyze(const Run& run, const Options& options, const Progress& progress);

}  // namespace indaba::analysis
