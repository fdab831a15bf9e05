#include "analysis/sweep.hpp"

#include <algorithm>
#include <atomic>
#include <map>
#include <memory>
#include <mutex>
#include <thread>

#include <fmt/core.h>

#include "base/error.hpp"
#include "files/event_reader.hpp"
#include "store/text_file.hpp"
#include "trial_store.hpp"

namespace indaba::analysis {
namespace {

struct MarketData {
  std::vector<market::Event> events;
  std::string failure;
  std::string digest;
  std::vector<std::string> summary;
};

MarketData load_data(const config::Config& config) {
  MarketData data;
  try {
    const auto calendar = config::load_calendar(config.market);
    files::EventReader reader(config, calendar);
    while (reader.read(data.events)) continue;
    data.summary = reader.summary();
    const bool own_calendar = std::filesystem::path{config.market.calendar}.is_absolute();
    data.digest =
        digest(reader.provenance_json() + (own_calendar ? store::read_text(config.market.calendar) : ""));
  } catch (const InputError& error) {
    data.failure = error.what();
  }
  return data;
}

/// The settings that decide the events.
std::string data_settings_of(const config::Config& config) {
  std::string settings;
  for (const auto& [key, value] : config::flatten(config)) {
    for (const auto* prefix : {"market.", "data.", "riskfree.", "universe.symbols"}) {
      if (key.starts_with(prefix)) settings += value + '\n';
    }
  }
  return settings;
}

void check_trials_to_run(std::size_t trials) {
  if (trials <= SweepOptions::kMostTrialsToRun) return;
  throw InputError(fmt::format("{} trials are to run; the limit is {} at a time, so split them with --shard",
                               trials, SweepOptions::kMostTrialsToRun));
}

/// Loaded by the first trial that needs it, and freed with the last.
struct SharedData {
  std::once_flag once;
  MarketData data;
};

class Sweeper {
 public:
  Sweeper(const Grid& grid, const SweepOptions& options)
      : grid_(grid), options_(options), store_(options.out), names_(grid.size()), trials_(grid.size()) {
    for (std::size_t trial = 0; trial < grid.size(); ++trial) {
      try {
        const auto config = grid.config(trial);
        names_[trial] = TrialStore::name_for(config);
        by_data_[data_settings_of(config)].push_back(trial);
      } catch (const InputError& error) {
        trials_[trial].failure = error.what();
      }
    }
  }

  SweepResult finish(Measure measure, const Progress& progress) && {
    const auto ours = [this](std::size_t trial) { return options_.shard.holds(trial); };
    check_trials_to_run(count_missing(ours));
    store::make_output_folder(store_.folder());
    complete(ours, progress);
    if (count_missing(std::not_fn(ours)) == 0) {
      complete(std::not_fn(ours), progress);
      progress("ranking", 1);
      result_.ranking = rank(grid_, trials_, measure, options_.blocks);
      store::replace_file(options_.out / "sweep.csv", to_csv(*result_.ranking));
      store::replace_file(options_.out / "sweep.json", to_json(*result_.ranking));
    }
    return std::move(result_);
  }

 private:
  using Choice = std::function<bool(std::size_t trial)>;

  std::size_t count_missing(const Choice& chosen) const {
    std::size_t missing = 0;
    for (std::size_t trial = 0; trial < names_.size(); ++trial) {
      if (!chosen(trial) || names_[trial].empty()) continue;
      const auto holds_it = [&](const std::filesystem::path& folder) {
        return TrialStore(folder).has(names_[trial]);
      };
      if (!holds_it(options_.out) && std::ranges::none_of(options_.merged, holds_it)) ++missing;
    }
    return missing;
  }

  /// Trials on the same data follow one another, so no more data is in memory than the threads are using.
  void complete(const Choice& chosen, const Progress& progress) {
    std::vector<std::pair<std::size_t, std::shared_ptr<SharedData>>> queue;
    for (const auto& [settings, trials] : by_data_) {
      const auto shared = std::make_shared<SharedData>();
      for (const auto trial : trials) {
        if (chosen(trial)) queue.emplace_back(trial, shared);
      }
    }
    std::atomic<std::size_t> done = 0;
    Workers(options_.jobs)
        .for_each()(queue.size(), [&, caller = std::this_thread::get_id()](std::size_t place) {
          if (std::this_thread::get_id() == caller) {
            progress(fmt::format("trial {} of {}", done + 1, queue.size()),
                     static_cast<double>(done) / static_cast<double>(queue.size()));
          }
          const auto [trial, shared] = std::move(queue[place]);
          complete(trial, *shared);
          ++done;
        });
  }

  void complete(std::size_t index, SharedData& shared) {
    const auto config = grid_.config(index);
    std::call_once(shared.once, [&] { note_loaded(shared.data = load_data(config)); });
    const auto& data = shared.data;
    // Unless the grid varies the data, a fault in it is no trial's own.
    if (!data.failure.empty() && by_data_.size() == 1) throw InputError(data.failure);

    const auto data_digest = data.digest + data.failure;
    auto trial = store_.read(names_[index], data_digest);
    const bool stored = trial.has_value();
    for (const auto& folder : options_.merged) {
      if (!trial) trial = TrialStore(folder).read(names_[index], data_digest);
    }
    const bool reused = trial.has_value();
    trials_[index] = reused ? std::move(*trial) : run_trial(config, data);
    if (!stored) store_.write(names_[index], data_digest, trials_[index]);
    const std::scoped_lock lock(result_guard_);
    ++(reused ? result_.reused : result_.ran);
  }

  static Trial run_trial(const config::Config& config, const MarketData& data) {
    if (!data.failure.empty()) return {data.failure};
    try {
      Trial trial{.daily = daily_wealth(backtest(config, data.events), config.account.capital)};
      trial.daily.look_ahead = {};
      return trial;
    } catch (const InputError& error) {
      return {error.what()};
    }
  }

  void note_loaded(const MarketData& data) {
    const std::scoped_lock lock(result_guard_);
    ++result_.data_loads;
    auto& lines = result_.data_summary;
    for (const auto& line : data.summary) {
      if (std::ranges::find(lines, line) == lines.end()) lines.push_back(line);
    }
  }

  const Grid& grid_;
  const SweepOptions& options_;
  TrialStore store_;
  std::vector<std::string> names_;  // Empty where a trial's values do not go together.
  std::map<std::string, std::vector<std::size_t>> by_data_;
  std::vector<Trial> trials_;
  std::mutex result_guard_;
  SweepResult result_;
};

}  // namespace

SweepResult sweep(const Grid& grid, const SweepOptions& options, const Progress& progress) {
  stats::check_pbo_request(options.blocks, grid.size());
  std::size_t stored = TrialStore(options.out).size();
  for (const auto& folder : options.merged) {
    stored += TrialStore(folder).size();
    if (!std::filesystem::is_directory(TrialStore(folder).folder())) {
      throw InputError(fmt::format("--merge {}: this is not a sweep's folder", folder.string()));
    }
  }
  // Finding just which trials are missing takes a while in a large grid.
  const std::size_t ours = grid.size() / options.shard.count;
  check_trials_to_run(ours - std::min(ours, stored));

  const bool varies_account =
      std::ranges::any_of(grid.axes(), [](const auto& axis) { return axis.key.starts_with("account."); });
  return Sweeper(grid, options)
      .finish(options.measure.value_or(varies_account ? Measure::account : Measure::net), progress);
}

}  // namespace indaba::analysis
