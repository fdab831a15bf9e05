// The statistics, and the whole analyze and sweep processes, by the wall clock.

#include <benchmark/benchmark.h>

#include "analysis/trial.hpp"
#include "analysis/workers.hpp"
#include "bench/timing.hpp"
#include "stats/min_t.hpp"
#include "stats/pbo.hpp"
#include "stats/series.hpp"
#include "stats/spa.hpp"
#include "support/market.hpp"
#include "support/process.hpp"

namespace indaba::bench {
namespace {

constexpr auto kRealCase = "conformance/us_5min/case.toml";

void run_to_success(const std::vector<std::string>& command) {
  const auto outcome = test::run(command);
  if (outcome.status != 0) throw std::runtime_error(outcome.err);
}

void min_t_with_5000_simulations_of_400_periods(benchmark::State& state) {
  const auto model = stats::kProfitModels.at(state.range(0));
  base::Random random(1);
  const auto increments = test::simulated_profits({.mu = 1}, 400, random);
  state.SetLabel(std::string{model.name});
  while (state.KeepRunning()) {
    benchmark::DoNotOptimize(
        stats::test_min_t(increments, model, {}, analysis::Workers(2).for_each())->critical_value);
  }
}
BENCHMARK(min_t_with_5000_simulations_of_400_periods)
    ->DenseRange(0, 3)
    ->UseRealTime()
    ->Unit(benchmark::kMillisecond);

void cscv_with_16_blocks_and_1332_trials(benchmark::State& state) {
  const auto profits = test::normal_matrix(1600, 1332, 1);
  while (state.KeepRunning()) benchmark::DoNotOptimize(stats::overfitting(profits, 16)->pbo);
}
BENCHMARK(cscv_with_16_blocks_and_1332_trials)->UseRealTime()->Unit(benchmark::kMillisecond);

void spa_with_1000_trials_of_2500_days(benchmark::State& state) {
  const auto excess = test::normal_matrix(2500, 1000, 1);
  while (state.KeepRunning()) benchmark::DoNotOptimize(stats::test_spa(excess, {})->p_value);
}
BENCHMARK(spa_with_1000_trials_of_2500_days)->UseRealTime()->Unit(benchmark::kMillisecond);

void analyze_us_5min(benchmark::State& state) {
  const auto config = test::outside_file(kRealCase);
  if (!config) return state.SkipWithError("the real market data is absent");
  const test::TempDir folder;
  run_to_success({"indaba", "replay", "--config", *config, "--out", folder / "run"});
  while (state.KeepRunning()) run_to_success({"indaba", "analyze", folder / "run", "--jobs", "2"});
}
BENCHMARK(analyze_us_5min)->Iterations(1)->UseRealTime()->Unit(benchmark::kSecond);

/// 64 trials on 120 days of synthetic bars; the best of three runs each.
void sweep_on_two_cores_against_one(benchmark::State& state) {
  const test::TempDir folder;
  run_to_success({"indaba", "generate", "--out", folder / "market", "--days", "120"});
  const auto seconds_with = [&folder](const char* jobs) {
    std::filesystem::remove_all(folder / "sweep");
    return 1e-6 * microseconds_of([&] {
             run_to_success({"indaba", "sweep", "--config", folder / "market/case.toml", "--out",
                             folder / "sweep", "--jobs", jobs, "--vary",
                             "experts.shrinkage=0.2,0.3,0.4,0.5,0.6,0.7,0.8,0.9", "--vary",
                             "experts.volatility_window=20,30,40,50,60,70,80,90"});
           });
  };
  double one = HUGE_VAL, two = HUGE_VAL;
  while (state.KeepRunning()) {
    one = std::min(one, seconds_with("1"));
    two = std::min(two, seconds_with("2"));
  }
  state.counters = {{"one_core_s", one}, {"two_cores_s", two}, {"ratio", one / two}};
}
BENCHMARK(sweep_on_two_cores_against_one)->Iterations(3)->UseRealTime()->Unit(benchmark::kSecond);

/// Both on one thread and on events in memory, so that only the sharing of the experts is measured.
void sweep_of_100_settings_against_100_backtests(benchmark::State& state) {
  // Of the policy's keys, the first changes only the trades, and the second all that is learned.
  const std::string key =
      std::array{"policy.risk_aversion", "policy.memory_days", "account.spread_bp"}[state.range(0)];
  const auto events = test::synthetic_events({.days = 40, .stocks = 15});
  std::vector<config::Config> configs;
  std::vector<engine::Settings> settings;
  for (int value = 1; value <= 100; ++value) {
    configs.push_back(
        config::load({}, {key.starts_with("policy") ? "policy.kind=cost_aware" : "policy.kind=paper",
                          key + "=" + std::to_string(value)}));
    settings.push_back(config::engine_settings(configs.back()));
  }
  state.SetLabel(key);
  analysis::Workers workers(1);
  while (state.KeepRunning()) {
    const double apart = microseconds_of([&] {
      for (const auto& config : configs) benchmark::DoNotOptimize(analysis::backtest(config, events));
    });
    const double shared = microseconds_of(
        [&] { benchmark::DoNotOptimize(analysis::run_trials(settings, events, true, workers)); });
    state.counters = {{"backtests_s", apart / 1e6}, {"sweep_s", shared / 1e6}, {"ratio", apart / shared}};
  }
}
BENCHMARK(sweep_of_100_settings_against_100_backtests)
    ->DenseRange(0, 2)
    ->Iterations(1)
    ->Repetitions(5)
    ->DisplayAggregatesOnly()
    ->Unit(benchmark::kSecond);

}  // namespace
}  // namespace indaba::bench
