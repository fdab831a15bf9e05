#include "analysis/analysis.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "base/wording.hpp"
#include "rerun.hpp"

namespace indaba::analysis {
namespace {

constexpr std::size_t kDailyWindowDays = 60;
constexpr std::size_t kIntradayWindowDays = 3;
constexpr double kShareOfTests = 0.6;  // Of the time taken, roughly.

void add_tracks(Analysis& analysis) {
  const auto cash = stats::returns_of(analysis.daily.cash);
  const auto add = [&](const char* key, const std::string& label, const std::vector<double>& wealth,
                       std::span<const double> riskfree, std::size_t first_day = 0) {
    const auto returns = stats::returns_of(wealth);
    analysis.tracks.push_back({key, label, wealth,
                               stats::performance(std::span(returns).subspan(first_day),
                                                  analysis.days_per_year, riskfree.subspan(first_day))});
  };
  // The model's weights sum to 0, so its returns are in excess of cash already.
  add("gross", "Model before costs", analysis.daily.gross, {});
  add("net", "Model after costs", analysis.daily.net, {});
  add("account", analysis.account_traded() ? "Paper account" : "Paper account, never traded",
      analysis.daily.account, cash, analysis.warm_up_days);
  if (analysis.benchmarks) {
    const auto& [bcrp, of_draws, equal_weight, best_stock, best_index] = *analysis.benchmarks;
    if (bcrp) add("bcrp", "BCRP, exact", bcrp->wealth, cash);
    if (of_draws)
      add("bcrp_of_draws", "BCRP, " + base::counted(Benchmarks::kDraws, "draw"), of_draws->wealth, cash);
    add("equal_weight", "Equal weights, held", equal_weight.wealth, cash);
    add("best_stock", "Best stock, " + analysis.universe[best_index], best_stock.wealth, cash);
  }
  add("cash", "Cash", analysis.daily.cash, cash);
}

void add_tests(Analysis& analysis, std::span<const BookedStep> steps, Workers& workers) {
  stats::MinTTester tester(analysis.options.min_t);
  for (const auto series : {Series::all_steps, Series::intraday_book, Series::daily_totals}) {
    if (series != Series::all_steps && !analysis.intraday) break;
    for (const auto costs : {Costs::before, Costs::after}) {
      workers.begin(fmt::format("Min-t: {}", name_of(series)));
      const auto increments = discounted_increments(steps, series, costs);
      for (auto& test : test_arbitrage(increments, stats::kProfitModels, tester, workers.for_each())) {
        analysis.tests.push_back({series, costs, std::move(test)});
      }
      workers.advance(kShareOfTests / (analysis.intraday ? 6 : 2));
    }
  }
}

void add_windows(Analysis& analysis, const Run& run, const Rerun& again, Workers& workers) {
  const auto& options = analysis.options;
  const auto usual_days = analysis.intraday ? kIntradayWindowDays : kDailyWindowDays;
  auto settings = config::engine_settings(run.config).model_with_costs();
  settings.universe.symbols = run.universe;
  analysis.windows = window_trials(settings, std::get<market::StreamStart>(run.events[0]), again.whole_days,
                                   options.window_days > 0 ? options.window_days : usual_days, options.blocks,
                                   workers.for_each());
}

std::vector<std::string> notes_on(const Analysis& analysis, const Rerun& again) {
  std::vector<std::string> notes;
  if (again.steps_that_differ > 0) {
    notes.push_back(fmt::format(
        "Running the learner again gives other profits than pnl.csv in {}: the file was edited, or made by "
        "another version. Turnover, the experts and PBO come from the new run.",
        base::counted(again.steps_that_differ, "step")));
  }
  if (again.warm_up_steps > 0) {
    notes.push_back(fmt::format(
        "The run starts with {} of history, which the account did not trade and its figures leave out.",
        base::counted(again.warm_up_steps, "step")));
  }
  if (again.whole_days.size() < analysis.daily.dates.size()) {
    notes.emplace_back("The last day is unfinished, and counts as far as it goes.");
  }
  return notes;
}

void add_what_needs_events(Analysis& analysis, const Run& run, Workers& workers) {
  auto again = rerun(run, analysis.daily);
  analysis.warm_up_days = again.warm_up_days;
  analysis.notes = notes_on(analysis, again);
  analysis.costs = trading_costs(run.steps, analysis.daily.dates.size(), again.traded);
  analysis.bridge =
      account_bridge(std::span(run.steps).subspan(again.warm_up_steps), run.config.account.capital);
  add_windows(analysis, run, again, workers);

  analysis.population = std::move(again.population);
  const auto& population = *analysis.population;
  const auto seed = analysis.options.min_t.seed;
  workers.for_each(1 - kShareOfTests)(2, [&](std::size_t task) {
    if (task == 0) {
      analysis.autoencoder = scored(stats::autoencode(population.wealth, seed), population);
    } else {
      analysis.principal_components = scored(stats::principal_components(population.wealth), population);
      if (again.relatives.rows() > 1) {
        analysis.benchmarks = benchmarks_of(again.relatives, seed);
      } else {
        analysis.benchmarks = stats::NotTestable{"they buy at the first close, and the run has no later day"};
      }
    }
  });
}

void do_without_events(Analysis& analysis, const Run& run) {
  const stats::NotTestable why{"the run's folder has no journal"};
  analysis.notes = {"Without journal.sqlite the learner cannot be run again, so some figures are missing."};
  analysis.costs = trading_costs(run.steps, analysis.daily.dates.size(), why);
  analysis.bridge = account_bridge(run.steps, run.config.account.capital);
  analysis.benchmarks = why;
  analysis.windows.before_costs = analysis.windows.after_costs = why;
  analysis.population = why;
  analysis.autoencoder = analysis.principal_components = {why, why, why};
}

}  // namespace

const Track* Analysis::track(std::string_view key) const {
  const auto found = std::ranges::find(tracks, key, &Track::key);
  return found == tracks.end() ? nullptr : &*found;
}

const ArbitrageTest& Analysis::test(Series series, Costs with_costs) const {
  for (const auto& entry : tests) {
    if (entry.series == series && entry.costs == with_costs && entry.test.model == stats::kCm)
      return entry.test;
  }
  throw std::logic_error("a run on daily data has only one series");
}

Analysis analyze(const Run& run, const Options& options, const Progress& progress) {
  const auto tested = stretch_of(run.steps, options.skip, options.periods);
  stats::check_min_t_request(tested.size(), options.min_t);
  stats::check_pbo_request(options.blocks, 0);

  Analysis analysis{run.name, options, run.universe};
  analysis.intraday = std::ranges::any_of(
      run.steps, [](const BookedStep& booked) { return booked.step.kind == model::StepKind::bar; });
  analysis.steps = run.steps.size();
  analysis.steps_tested = tested.size();
  analysis.data = run.data;
  analysis.commands = run.commands;
  analysis.daily = daily_wealth(run.steps, run.config.account.capital);
  analysis.days_per_year = trading_days_per_year(config::load_calendar(run.config.market),
                                                 analysis.daily.dates.front(), analysis.daily.dates.back());

  Workers workers(options.jobs, progress);
  workers.for_each()(2, [&](std::size_t task) {
    if (task == 0) return add_tests(analysis, tested, workers);
    if (run.events.empty()) return do_without_events(analysis, run);
    add_what_needs_events(analysis, run, workers);
  });
  if (tested.size() < run.steps.size()) {
    analysis.notes.push_back(
        fmt::format("Min-t tests only {}, after the first {}; the rest covers the whole run.",
                    base::counted(tested.size(), "step"), options.skip));
  }
  if (tested.size() < options.periods) {
    analysis.notes.push_back(fmt::format("--periods asks for {}, but there are only {} to test.",
                                         options.periods, base::counted(tested.size(), "step")));
  }
  if (!run.commands.empty()) analysis.notes.push_back(describe(run.commands));
  add_tracks(analysis);
  return analysis;
}

}  // namespace indaba::analysis
