#include "analysis/analysis.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/assert.hpp"
#include "base/wording.hpp"
#include "rerun.hpp"

namespace indaba::analysis {
namespace {

constexpr std::size_t kDailyWindowDays = 60;
constexpr std::size_t kIntradayWindowDays = 3;
// Rough shares of the time taken.
constexpr double kShareOfTests = 0.6;
constexpr double kShareOfRerun = 0.1;

/// The steps before a live run's start.
std::size_t warm_up_steps_of(const Run& run) {
  std::optional<market::Date> last;
  for (const auto& event : run.events) {
    if (const auto* open = std::get_if<market::DayOpen>(&event); open != nullptr && open->warm_up)
      last = open->session.date;
  }
  return std::ranges::count_if(
      run.steps, [&last](const BookedStep& booked) { return last && booked.step.date() <= *last; });
}

bool is_ever_cost_aware(const Run& run) {
  const auto is = [](const config::Config& config) {
    return config.model.policy.kind == model::PolicyKind::cost_aware;
  };
  return is(run.config) || std::ranges::any_of(run.commands, [&is](const store::Command& command) {
           return command.configuration && is(*command.configuration);
         });
}

/// Fills in one Analysis. Its stages overlap, and each writes only its own parts.
class Analyzer {
 public:
  Analyzer(const Run& run, const Options& options, const Progress& progress)
      : run_(run),
        tested_(stretch_of(run.steps, options.skip, options.periods)),
        warm_up_steps_(warm_up_steps_of(run)),
        workers_(options.jobs, progress),
        analysis_{run.name, options, run.universe} {
    analysis_.options.spa.seed = options.min_t.seed;
    stats::check_min_t_request(tested_.size(), options.min_t);
    stats::check_pbo_request(options.blocks, 0);
    stats::check_spa_request(0, 0, options.spa);
  }

  Analysis finish() && {
    add_what_the_steps_tell();
    side_by_side(0, {[this] { run_.events.empty() ? do_without_events() : add_what_the_events_tell(); },
                     [this] { add_tests(); }});
    add_tracks();
    add_notes();
    return std::move(analysis_);
  }

 private:
  void side_by_side(double share, const std::vector<std::function<void()>>& stages) {
    workers_.for_each(share)(stages.size(), [&stages](std::size_t stage) { stages[stage](); });
  }

  void add_what_the_steps_tell() {
    auto& analysis = analysis_;
    analysis.intraday = std::ranges::any_of(
        run_.steps, [](const BookedStep& booked) { return booked.step.kind == model::StepKind::bar; });
    analysis.cost_aware = is_ever_cost_aware(run_);
    analysis.unit = config::price_unit(run_.config);
    analysis.capital = run_.config.account.capital;
    analysis.steps = run_.steps.size();
    analysis.steps_tested = tested_.size();
    analysis.data = run_.data;
    analysis.own_rules = store::RunSettings{run_.config, run_.commands}.latest().model.own_rules;
    analysis.operator_log = operator_log(run_, analysis.unit);
    analysis.daily = daily_wealth(run_.steps);
    analysis.warm_up_days = daily_wealth(std::span(run_.steps).first(warm_up_steps_)).dates.size();
    analysis.days_per_year =
        periods_per_year(config::load_calendar(run_.config.market), analysis.daily.dates);
    analysis.account = account_record(run_.steps, warm_up_steps_);
  }

  void add_tests() {
    stats::MinTTester tester(analysis_.options.min_t);
    const auto add = [&](Series series, Costs costs, std::span<const double> increments) {
      workers_.begin(fmt::format("Min-t: {}", name_of(series)));
      for (auto& test : test_arbitrage(increments, stats::kProfitModels, tester, workers_.for_each())) {
        analysis_.tests.push_back({series, costs, std::move(test)});
      }
    };
    for (const auto series : {Series::all_steps, Series::intraday_book, Series::daily_totals}) {
      if (series != Series::all_steps && !analysis_.intraday) break;
      for (const auto costs : {Costs::before, Costs::after}) {
        add(series, costs, discounted_increments(tested_, series, costs));
        workers_.advance(kShareOfTests / (analysis_.intraday ? 6 : 2));
      }
    }
    if (!analysis_.cost_aware) return;
    const auto& excess = analysis_.account.excess;
    add(Series::account, Costs::after, days_tested(excess));
    analysis_.account_edge = {{"account"},
                              stats::test_spa(stats::Matrix::of_columns({excess}), analysis_.options.spa),
                              analysis_.options.min_t.level};
    if (excess.empty()) analysis_.account_edge.result = stats::NotTestable{"the account never traded"};
  }

  /// Of values for the run's last days, those of the days that hold the steps tested.
  std::span<const double> days_tested(std::span<const double> values) const {
    if (tested_.empty()) return {};
    const auto dates = std::span(analysis_.daily.dates).last(values.size());
    const auto first = std::ranges::lower_bound(dates, tested_.front().step.date());
    const auto end = std::ranges::upper_bound(dates, tested_.back().step.date());
    return values.subspan(first - dates.begin(), end - first);
  }

  void add_what_the_events_tell() {
    auto& analysis = analysis_;
    const auto& options = analysis.options;
    const auto usual_days = analysis.intraday ? kIntradayWindowDays : kDailyWindowDays;
    const auto window_days = options.window_days > 0 ? options.window_days : usual_days;
    workers_.begin("running the engine again");
    auto again = rerun(run_, analysis.daily, window_days, workers_);
    workers_.advance(kShareOfRerun);
    idle_rules_ = std::move(again.idle_rules);
    steps_that_differ_ = again.steps_that_differ;
    ends_in_mid_day_ = again.whole_days < analysis.daily.dates.size();
    analysis.costs = trading_costs(run_.steps, analysis.daily.dates.size(), again.traded);
    analysis.stuck = std::move(again.stuck);
    analysis.membership = std::move(again.spells);
    analysis.population = std::move(again.population);
    analysis.policy = stats::NotTestable{"the run is not cost-aware"};
    if (analysis.cost_aware) {
      analysis.policy = std::move(again.policy);
      analysis.assumed_cost = again.assumed_cost;
    }

    workers_.begin("benchmarks, rules and maps");
    const auto& population = *analysis.population;
    side_by_side(1 - kShareOfTests - kShareOfRerun,
                 {[&] {
                    analysis.autoencoder =
                        scored(stats::autoencode(population.wealth, options.min_t.seed), population);
                  },
                  [&] { add_cost_aware_account(); },
                  [&] {
                    analysis.windows = window_trials(run_.events, std::move(again.windows), window_days,
                                                     again.whole_days, options.blocks, workers_);
                  },
                  [&] { add_benchmarks(again.returns); },
                  [&] {
                    analysis.principal_components =
                        scored(stats::principal_components(population.wealth), population);
                  },
                  [&] {
                    analysis.rules_alone = judge_rules(again.rules, again.returns.market(), options.spa,
                                                       options.min_t.level, workers_.for_each());
                  }});
  }

  void add_cost_aware_account() {
    analysis_.cost_aware_account = stats::NotTestable{"the run is cost-aware itself"};
    if (analysis_.cost_aware) return;
    std::vector<BookedStep> steps;
    workers_.with_memory(memory_for(run_.config.model, run_.events),
                         [&] { steps = rerun_cost_aware(run_, workers_); });
    INDABA_ASSERT(steps.size() == run_.steps.size());
    analysis_.cost_aware_account = account_record(steps, warm_up_steps_);
    cost_aware_wealth_ = daily_wealth(steps).account;
  }

  void add_benchmarks(const MemberReturns& returns) {
    if (returns.relatives.rows() < 2) {
      analysis_.benchmarks = stats::NotTestable{"they buy at the first close, and the run has no later day"};
    } else if (run_.universe.empty()) {
      analysis_.benchmarks = stats::NotTestable{"no stock was ever a member"};
    } else {
      analysis_.benchmarks =
          benchmarks_of(returns, analysis_.options.min_t.seed, [this](double) { workers_.check(); });
    }
  }

  void do_without_events() {
    auto& analysis = analysis_;
    const stats::NotTestable why{"the run's folder has no journal"};
    analysis.costs = trading_costs(run_.steps, analysis.daily.dates.size(), why);
    analysis.stuck = run_.stuck;
    if (analysis.cost_aware) {
      const auto settings = config::engine_settings(store::RunSettings{run_.config, run_.commands}.latest());
      analysis.assumed_cost =
          assumed_cost(*settings.model_with_costs().policy.cost_bp / 1e4, analysis.account.gap);
    }
    analysis.benchmarks = why;
    analysis.windows.before_costs = analysis.windows.after_costs = why;
    analysis.population = why;
    analysis.autoencoder = analysis.principal_components = {why, why, why};
    analysis.rules_alone = why;
    analysis.membership = why;
    analysis.policy = why;
    analysis.cost_aware_account = why;
  }

  void add_tracks() {
    auto& analysis = analysis_;
    const auto cash = stats::returns_of(analysis.daily.cash);
    const auto add = [&](const char* key, const std::string& label, const std::vector<double>& wealth,
                         std::span<const double> riskfree, std::size_t first_day = 0) {
      const auto returns = stats::returns_of(wealth);
      analysis.tracks.push_back({key, label, wealth,
                                 stats::performance(std::span(returns).subspan(first_day),
                                                    analysis.days_per_year, riskfree.subspan(first_day))});
    };
    const auto add_account = [&](const char* key, const std::string& label, const std::vector<double>& wealth,
                                 const AccountRecord& record) {
      const auto& ruin = record.standing.ruined_on;
      add(key,
          label + (ruin              ? ", ruined on " + market::format_date(*ruin)
                   : record.traded() ? ""
                                     : ", never traded"),
          wealth, cash, analysis.warm_up_days);
    };
    // The model's weights sum to 0, so its returns are in excess of cash already.
    add("gross", "Model before costs", analysis.daily.gross, {});
    add("net", "Model after costs", analysis.daily.net, {});
    add_account("account", "Paper account", analysis.daily.account, analysis.account);
    if (analysis.cost_aware_account)
      add_account("cost_aware_account", "Account if cost-aware", cost_aware_wealth_,
                  *analysis.cost_aware_account);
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

  void add_notes() {
    auto& notes = analysis_.notes;
    const auto& options = analysis_.options;
    if (run_.events.empty())
      notes.emplace_back(
          "Without journal.sqlite the learner cannot be run again, so some figures are missing.");
    if (steps_that_differ_ > 0) {
      notes.push_back(fmt::format(
          "Running the learner again gives other profits than pnl.csv in {}: the file was edited, or made by "
          "another version. Turnover, the experts and PBO come from the new run.",
          base::counted(steps_that_differ_, "step")));
    }
    if (warm_up_steps_ > 0) {
      notes.push_back(fmt::format(
          "The run starts with {} of history, which the account did not trade and its figures leave out.",
          base::counted(warm_up_steps_, "step")));
    }
    if (ends_in_mid_day_) notes.emplace_back("The last day is unfinished, and counts as far as it goes.");
    if (tested_.size() < run_.steps.size()) {
      notes.push_back(fmt::format("Min-t tests only {}, after the first {}; the rest covers the whole run.",
                                  base::counted(tested_.size(), "step"), options.skip));
    }
    if (tested_.size() < options.periods) {
      notes.push_back(fmt::format("{} periods were asked for, but there are only {} to test.",
                                  options.periods, base::counted(tested_.size(), "step")));
    }
    for (const auto& line : idle_rules_) notes.push_back("Your " + line + ".");
    std::ranges::move(describe(analysis_.operator_log), std::back_inserter(notes));
    if (analysis_.assumed_cost && analysis_.assumed_cost->far_apart())
      notes.push_back(describe_difference(*analysis_.assumed_cost));
    if (const auto warning = survivorship_warning(run_.events)) notes.push_back(*warning);
  }

  const Run& run_;
  std::span<const BookedStep> tested_;
  std::size_t warm_up_steps_;
  Workers workers_;
  Analysis analysis_;

  std::vector<double> cost_aware_wealth_;
  std::vector<std::string> idle_rules_;
  std::size_t steps_that_differ_ = 0;
  bool ends_in_mid_day_ = false;
};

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
  throw std::logic_error("the run has no such series");
}

Analysis analyze(const Run& run, const Options& options, const Progress& progress) {
  return Analyzer(run, options, progress).finish();
}

}  // namespace indaba::analysis
