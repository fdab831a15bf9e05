// The model alone, on one thread. Each figure is the best of several runs, since hosts are noisy.

#include <benchmark/benchmark.h>

#include "bench/timing.hpp"
#include "dense_baseline.hpp"
#include "files/event_reader.hpp"
#include "model/model.hpp"
#include "support/files.hpp"
#include "support/market.hpp"

namespace indaba::bench {
namespace {

struct Workload {
  model::Settings settings;
  std::vector<market::Event> events;
};

struct StepTimes {
  double median_bar_us = 1e18;
  double slowest_bar_us = 1e18;
  double total_ms = 1e18;
  double experts = 0;
};

/// Lowers `best` to this run's times.
void time_steps(const Workload& work, model::InstructionSet set, StepTimes& best) {
  model::Model learner(work.settings, set);
  std::vector<double> bars;
  double total = 0;
  for (const auto& event : work.events) {
    std::size_t steps = 0;
    const double time = microseconds_of([&] { steps = learner.apply(event).size(); });
    if (steps > 0) total += time;
    if (steps > 0 && std::holds_alternative<market::Slice>(event)) bars.push_back(time);
  }
  best = {std::min(best.median_bar_us, median(bars)), std::min(best.slowest_bar_us, quantile(bars, 1)),
          std::min(best.total_ms, total / 1000), static_cast<double>(learner.experts().size())};
}

/// Three sectors, as in the paper.
Workload synthetic(std::size_t stocks, int days) {
  Workload work{{.universe = {.size = static_cast<int>(stocks)}},
                test::synthetic_events({.days = days, .stocks = stocks})};
  for (const char* sector : {"FIN", "IND", "RES"}) {
    auto& cluster = work.settings.clusters.emplace_back(model::Cluster{sector});
    for (const auto& symbol : std::get<market::StreamStart>(work.events[0]).symbols) {
      if (symbol.starts_with(sector)) cluster.symbols.push_back(symbol);
    }
  }
  return work;
}

void bar_step_against_dense_products(benchmark::State& state) {
  const auto file = test::outside_file("conformance/us_5min/case.toml");
  if (!file) return state.SkipWithError("the real market data is absent");
  const auto config = config::load(*file);
  const auto calendar = config::load_calendar(config.market);
  Workload work{config.model};
  for (files::EventReader reader(config, calendar); reader.read(work.events);) continue;

  const auto set = model::available_instruction_sets()[state.range(0)];
  StepTimes best;
  double dense_us = 1e18;
  for ([[maybe_unused]] auto run : state) {
    time_steps(work, set, best);
    dense_us = std::min(dense_us, median(dense_products_us(2000)));
  }
  state.SetLabel(std::string{name_of(set)});
  state.counters = {{"median_bar_us", best.median_bar_us},
                    {"dense_us", dense_us},
                    {"ratio", best.median_bar_us / dense_us},
                    {"all_steps_ms", best.total_ms}};
}
BENCHMARK(bar_step_against_dense_products)
    ->DenseRange(0, static_cast<int>(model::available_instruction_sets().size()) - 1)
    ->Iterations(15);

void compare(benchmark::State& state, const Workload& base, const Workload& scaled) {
  StepTimes best[2];
  for ([[maybe_unused]] auto run : state) {
    time_steps(base, model::available_instruction_sets().front(), best[0]);
    time_steps(scaled, model::available_instruction_sets().front(), best[1]);
  }
  state.counters = {{"experts", best[1].experts},
                    {"ratio", best[1].total_ms / best[0].total_ms},
                    {"median_ratio", best[1].median_bar_us / best[0].median_bar_us},
                    {"median_bar_us", best[1].median_bar_us},
                    {"slowest_bar_us", best[1].slowest_bar_us}};
}

void ten_times_the_bars(benchmark::State& state) { compare(state, synthetic(15, 100), synthetic(15, 1000)); }
BENCHMARK(ten_times_the_bars)->Iterations(5);

void ten_times_the_experts(benchmark::State& state) {
  const Workload base = synthetic(15, 40);
  Workload many = base;
  auto& experts = many.settings.experts;
  experts.short_lookbacks.clear();
  experts.long_lookbacks.clear();
  for (int n = 4; n <= 52; n += 2) experts.short_lookbacks.push_back(n);
  for (int n = 10; n <= 60; ++n) experts.long_lookbacks.push_back(n);
  compare(state, base, many);
}
BENCHMARK(ten_times_the_experts)->Iterations(5);

void more_stocks_signal_rules_only(benchmark::State& state) {
  Workload base = synthetic(15, 4);
  Workload wide = synthetic(state.range(0), 4);
  for (auto* work : {&base, &wide}) {
    std::erase_if(work->settings.experts.rules,
                  [](auto rule) { return info(rule).kind == model::RuleKind::portfolio; });
  }
  compare(state, base, wide);
}
BENCHMARK(more_stocks_signal_rules_only)->Arg(150)->Arg(500)->Iterations(5);

void more_stocks(benchmark::State& state) { compare(state, synthetic(150, 2), synthetic(state.range(0), 2)); }
BENCHMARK(more_stocks)->Arg(150)->Arg(500)->Arg(1000)->Iterations(3);

/// Sums over every pair of stocks are how version 0.1 worked at any width.
void many_stocks_against_pair_sums(benchmark::State& state) {
  const Workload wide = synthetic(500, 2);
  Workload summed = wide;
  summed.settings.experts.always_sums_pairs = true;
  compare(state, wide, summed);
}
BENCHMARK(many_stocks_against_pair_sums)->Iterations(1);

void cost_aware_against_paper(benchmark::State& state) {
  const Workload paper = synthetic(15, 40);
  Workload aware = paper;
  aware.settings.policy = {.kind = model::PolicyKind::cost_aware, .cost_bp = 8};
  StepTimes best[2];
  const auto set = model::available_instruction_sets()[state.range(0)];
  for ([[maybe_unused]] auto run : state) {
    time_steps(paper, set, best[0]);
    time_steps(aware, set, best[1]);
  }
  state.SetLabel(std::string{name_of(set)});
  state.counters = {{"median_bar_us", best[1].median_bar_us},
                    {"ratio", best[1].median_bar_us / best[0].median_bar_us}};
}
BENCHMARK(cost_aware_against_paper)
    ->DenseRange(0, static_cast<int>(model::available_instruction_sets().size()) - 1)
    ->Iterations(15);

}  // namespace
}  // namespace indaba::bench
