#include "analysis/sweep.hpp"

#include <algorithm>
#include <map>
#include <memory>
#include <mutex>

#include <fmt/format.h>

#include "base/error.hpp"
#include "files/event_reader.hpp"
#include "store/text_file.hpp"
#include "sweep/trial_store.hpp"

namespace indaba::analysis {
namespace {

/// Beyond so many, sharing the experts saves little more, and an interruption loses more.
constexpr std::size_t kMostTrialsSharingExperts = 50;
constexpr double kShareOfTrials = 0.95;  // Of the time taken, roughly.

struct MarketData {
  std::vector<market::Event> events;
  std::string failure;
  std::string digest;
  std::vector<std::string> summary;
};

MarketData load_data(const config::Config& config, Workers& workers) {
  MarketData data;
  try {
    const auto calendar = config::load_calendar(config.market);
    files::EventReader reader(config, calendar);
    while (reader.read(data.events)) workers.check();
    data.summary = reader.summary();
    const bool own_calendar = std::filesystem::path{config.market.calendar}.is_absolute();
    data.digest =
        digest(reader.provenance_json() + (own_calendar ? store::read_text(config.market.calendar) : ""));
  } catch (const InputError& error) {
    workers.check();  // In case it was that which threw.
    data.failure = error.what();
  }
  return data;
}

/// A trial's settings as text, by what they decide. The policy and the account are in neither.
struct SharedSettings {
  std::string events;
  std::string experts;
};

SharedSettings shared_settings_of(const config::Config& config) {
  SharedSettings shared;
  for (const auto& [key, value] : config::flatten(config)) {
    const auto is_under = [&name = key](std::initializer_list<const char*> prefixes) {
      return std::ranges::any_of(prefixes, [&name](const char* prefix) { return name.starts_with(prefix); });
    };
    if (is_under({"policy.", "account."})) continue;
    (is_under({"market.", "data.", "riskfree.", "universe.symbols"}) ? shared.events : shared.experts) +=
        key + value + '\n';
  }
  return shared;
}

void check_trials_to_run(std::size_t trials) {
  if (trials <= SweepOptions::kMostTrialsToRun) return;
  throw InputError(fmt::format("{} trials are to run; the limit is {} at a time, so split them with --shard",
                               trials, SweepOptions::kMostTrialsToRun));
}

/// Loaded by the first batch that needs it, and freed with the last.
struct SharedData {
  std::mutex guard;
  std::optional<MarketData> data;
};

/// Trials that share their data and their experts.
struct Batch {
  std::vector<std::size_t> trials;
  std::shared_ptr<SharedData> shared;
};

class Sweeper {
 public:
  Sweeper(const Grid& grid, const SweepOptions& options, const Progress& progress)
      : grid_(grid),
        options_(options),
        workers_(options.jobs, progress),
        names_(grid.size()),
        trials_(grid.size()) {
    if (!options.out.empty()) stores_.emplace_back(options.out);
    for (const auto& folder : options.merged) stores_.emplace_back(folder);
    workers_.begin("reading the grid");
    for (std::size_t trial = 0; trial < grid.size(); ++trial) {
      workers_.check();
      plan(trial);
    }
  }

  SweepResult finish() && {
    const auto ours = [this](std::size_t trial) { return options_.shard.holds(trial); };
    check_trials_to_run(count_missing(ours));
    if (writes()) store::make_output_folder(stores_.front().folder());
    workers_.begin("running the trials");
    complete(ours, kShareOfTrials);
    if (count_missing(std::not_fn(ours)) > 0) return std::move(result_);

    complete(std::not_fn(ours), 0);
    workers_.begin("ranking");
    result_.ranking = rank(grid_, trials_, {measure(), options_.blocks, options_.spa, fold()}, workers_);
    if (writes()) {
      store::replace_file(options_.out / "sweep.csv", to_csv(*result_.ranking));
      store::replace_file(options_.out / "sweep.json", to_json(*result_.ranking));
    }
    return std::move(result_);
  }

 private:
  using Choice = std::function<bool(std::size_t trial)>;

  bool writes() const { return !options_.out.empty(); }
  FoldLength fold() const {
    return options_.fold.value_or(all_intraday_ ? FoldLength::week : FoldLength::month);
  }

  Measure measure() const {
    const auto of_account = [](const config::SweepAxis& axis) { return axis.key.starts_with("account."); };
    const bool by_account = any_cost_aware_ || std::ranges::any_of(grid_.axes(), of_account);
    return options_.measure.value_or(by_account ? Measure::account : Measure::net);
  }

  void plan(std::size_t trial) {
    try {
      const auto config = grid_.config(trial);
      names_[trial] = TrialStore::name_for(config);
      const auto [events, experts] = shared_settings_of(config);
      by_data_and_experts_[events][experts].push_back(trial);
      any_cost_aware_ = any_cost_aware_ || config.model.policy.kind == model::PolicyKind::cost_aware;
      all_intraday_ = all_intraday_ && !config.data.bars.empty();
    } catch (const InputError& error) {
      trials_[trial].failure = error.what();
    }
  }

  std::size_t count_missing(const Choice& chosen) const {
    std::size_t missing = 0;
    for (std::size_t trial = 0; trial < names_.size(); ++trial) {
      if (!chosen(trial) || names_[trial].empty()) continue;
      if (std::ranges::none_of(stores_, [&](const TrialStore& store) { return store.has(names_[trial]); }))
        ++missing;
    }
    return missing;
  }

  /// Batches on the same data follow one another, so no more data is in memory than the threads are using.
  void complete(const Choice& chosen, double share) {
    const auto for_each_thread =
        (grid_.size() / options_.shard.count + workers_.threads() - 1) / workers_.threads();
    const auto most = std::clamp<std::size_t>(for_each_thread, 1, kMostTrialsSharingExperts);
    std::vector<Batch> batches;
    for (const auto& [events, by_experts] : by_data_and_experts_) {
      const auto shared = std::make_shared<SharedData>();
      for (const auto& [experts, trials] : by_experts) {
        std::size_t taken = 0;
        for (const auto trial : trials) {
          if (!chosen(trial)) continue;
          if (taken++ % most == 0) batches.push_back({{}, shared});
          batches.back().trials.push_back(trial);
        }
      }
    }
    workers_.for_each(share)(batches.size(),
                             [&](std::size_t place) { complete(Batch(std::move(batches[place]))); });
  }

  void complete(const Batch& batch) {
    const auto& data = loaded(*batch.shared, grid_.config(batch.trials.front()));
    // Unless the grid varies the data, a fault in it is no trial's own.
    if (!data.failure.empty() && by_data_and_experts_.size() == 1) throw InputError(data.failure);
    const auto inputs = data.digest + data.failure;

    std::vector<std::size_t> missing;
    for (const auto trial : batch.trials) {
      if (!reuse(trial, inputs)) missing.push_back(trial);
    }
    if (missing.empty()) return;
    // What fails for want of memory may run on another machine, so it is not stored.
    const bool fits = !data.failure.empty() ||
                      memory_for(grid_.config(missing.front()).model, data.events) <= config::memory_limit();
    auto trials =
        data.failure.empty() ? run(missing, data.events) : std::vector(missing.size(), Trial{data.failure});
    for (std::size_t i = 0; i < missing.size(); ++i) {
      trials_[missing[i]] = std::move(trials[i]);
      if (writes() && fits) stores_.front().write(names_[missing[i]], inputs, trials_[missing[i]]);
    }
    const std::scoped_lock lock(result_guard_);
    result_.ran += missing.size();
  }

  std::vector<Trial> run(const std::vector<std::size_t>& trials, std::span<const market::Event> events) {
    std::vector<engine::Settings> settings;
    settings.reserve(trials.size());
    for (const auto trial : trials) settings.push_back(config::engine_settings(grid_.config(trial)));
    std::vector<Trial> ran;
    workers_.with_memory(memory_for(settings.front().model, events),
                         [&] { ran = run_trials(settings, events, fold() == FoldLength::week, workers_); });
    return ran;
  }

  bool reuse(std::size_t index, const std::string& inputs) {
    for (const auto& store : stores_) {
      auto trial = store.read(names_[index], inputs);
      if (!trial || (fold() == FoldLength::week && !trial->weekly && trial->failure.empty())) continue;
      if (writes() && &store != &stores_.front()) stores_.front().write(names_[index], inputs, *trial);
      trials_[index] = std::move(*trial);
      const std::scoped_lock lock(result_guard_);
      ++result_.reused;
      return true;
    }
    return false;
  }

  const MarketData& loaded(SharedData& shared, const config::Config& config) {
    const std::scoped_lock loading(shared.guard);
    if (shared.data) return *shared.data;
    shared.data = load_data(config, workers_);
    const std::scoped_lock lock(result_guard_);
    ++result_.data_loads;
    auto& lines = result_.data_summary;
    for (const auto& line : shared.data->summary) {
      if (std::ranges::find(lines, line) == lines.end()) lines.push_back(line);
    }
    return *shared.data;
  }

  const Grid& grid_;
  const SweepOptions& options_;
  Workers workers_;
  std::vector<TrialStore> stores_;  // The sweep's own comes first, if it has one.
  std::vector<std::string> names_;  // Empty where a trial's values do not go together.
  std::map<std::string, std::map<std::string, std::vector<std::size_t>>> by_data_and_experts_;
  bool any_cost_aware_ = false;
  bool all_intraday_ = true;
  std::vector<Trial> trials_;
  std::mutex result_guard_;
  SweepResult result_;
};

Grid under_the_rules_of_version_0_1(const Grid& grid) {
  auto base = config::with_sectors_of_version_0_1(grid.base());
  base.data.edition = base.data.edition.value_or(1);
  if (!base.is_stale_days_given) base = config::overridden(base, {"universe.stale_days=0"});
  return {base, grid.axes()};
}

std::size_t place_among(std::span<const std::string_view> names, std::string_view name,
                        std::string_view option) {
  const auto found = std::ranges::find(names, name);
  if (found != names.end()) return found - names.begin();
  throw InputError(fmt::format("{} must be {} or {}, not {}", option,
                               fmt::join(names.first(names.size() - 1), ", "), names.back(), name));
}

}  // namespace

Measure measure_named(std::string_view name) {
  return static_cast<Measure>(place_among(kMeasureNames, name, "--rank-by"));
}

FoldLength fold_length_named(std::string_view name) {
  return static_cast<FoldLength>(place_among(kFoldLengthNames, name, "--fold"));
}

SweepResult sweep(const Grid& grid, const SweepOptions& options, const Progress& progress) {
  stats::check_pbo_request(options.blocks, grid.size());
  stats::check_spa_request(0, grid.size(), options.spa);
  std::size_t stored = options.out.empty() ? 0 : TrialStore(options.out).size();
  for (const auto& folder : options.merged) {
    stored += TrialStore(folder).size();
    if (!std::filesystem::is_directory(TrialStore(folder).folder())) {
      throw InputError(fmt::format("--merge {}: this is not a sweep's folder", folder.string()));
    }
  }
  // VerdictLine just which trials are missing takes a while in a large grid.
  const std::size_t ours = grid.size() / options.shard.count;
  check_trials_to_run(ours - std::min(ours, stored));
  const auto is_old = [](const std::filesystem::path& folder) {
    return !folder.empty() && TrialStore(folder).was_begun_by_version_0_1();
  };
  if (!is_old(options.out) && std::ranges::none_of(options.merged, is_old))
    return Sweeper(grid, options, progress).finish();

  const auto old_grid = under_the_rules_of_version_0_1(grid);
  auto result = Sweeper(old_grid, options, progress).finish();
  result.data_summary.emplace_back(
      "note: version 0.1 began this sweep, so it goes on with universe.stale_days = 0 and "
      "data.edition = 1 unless they are set; a new --out folder gets today's defaults");
  return result;
}

}  // namespace indaba::analysis
