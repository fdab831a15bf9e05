#include "stats/spa.hpp"

#include <algorithm>
#include <cmath>

#include <fmt/core.h>

#include "base/error.hpp"
#include "bootstrap.hpp"
#include "stats/descriptive.hpp"

namespace indaba::stats {
namespace {

constexpr int kLeastDraws = 100;
constexpr int kMostDraws = 1'000'000;
constexpr double kMostDrawnMeans = 2.5e8;
constexpr double kMostDrawnBlocks = 1e12;

int mean_block_for(std::size_t periods, const SpaOptions& options) {
  if (options.mean_block > 0) return options.mean_block;
  // In whole numbers, since std::cbrt may put the root of a cube just above itself.
  std::size_t root = 1;
  while (root * root * root < periods) ++root;
  return static_cast<int>(root);
}

/// A trial that varies, in units of its standard error.
struct Studentised {
  std::size_t trial = 0;
  double t = 0;
  std::vector<float> draws;  ///< Recentred on 0.
};

Studentised studentise(std::size_t trial, double mean, const std::vector<ColumnValues>& deviations,
                       std::size_t place) {
  double squares = 0;
  for (const auto& draw : deviations) squares += draw[place] * draw[place];
  const double error = std::sqrt(squares / static_cast<double>(deviations.size()));
  Studentised result{trial, mean / error};
  result.draws.reserve(deviations.size());
  for (const auto& draw : deviations) result.draws.push_back(static_cast<float>(draw[place] / error));
  return result;
}

/// From the largest t down, and without trials whose variance is too small to hold in a number.
std::vector<Studentised> studentise_all(const Matrix& excess, const std::vector<Summary>& summaries,
                                        const SpaOptions& options, const ForEach& for_each) {
  std::vector<std::size_t> varying;
  std::vector<double> means;
  for (const auto& summary : summaries) {
    if (summary.varies()) varying.push_back(means.size());
    means.push_back(summary.mean());
  }
  std::vector<Studentised> trials(varying.size());
  for_each((varying.size() + kColumnsAtOnce - 1) / kColumnsAtOnce, [&](std::size_t task) {
    const std::size_t first = task * kColumnsAtOnce;
    const auto columns = std::span(varying).subspan(first, std::min(kColumnsAtOnce, varying.size() - first));
    const auto deviations = resampled_deviations(excess, columns, means, options);
    for (std::size_t place = 0; place < columns.size(); ++place) {
      trials[first + place] = studentise(columns[place], means[columns[place]], deviations, place);
    }
  });
  std::erase_if(trials, [](const Studentised& trial) { return !std::isfinite(trial.t); });
  std::ranges::sort(trials, {}, [](const Studentised& trial) { return std::pair{-trial.t, trial.trial}; });
  return trials;
}

/// For each trial, how often the largest draw among it and those after it reaches its t. A trial whose t is
/// under `recentre_from` stays centred there.
std::vector<double> step_p_values(const std::vector<Studentised>& trials, double recentre_from) {
  std::vector<double> p_values(trials.size()), largest(trials.front().draws.size(), -HUGE_VAL);
  for (auto place = trials.size(); place-- > 0;) {
    const auto& [trial, t, draws] = trials[place];
    const double centre = t >= recentre_from ? 0 : t;
    std::size_t as_large = 0;
    for (std::size_t draw = 0; draw < draws.size(); ++draw) {
      largest[draw] = std::max(largest[draw], centre + draws[draw]);
      as_large += largest[draw] >= t ? 1 : 0;
    }
    p_values[place] = static_cast<double>(1 + as_large) / static_cast<double>(1 + draws.size());
  }
  return p_values;
}

void step_down(const std::vector<Studentised>& trials, SpaTest& test) {
  const double hopeless_below = -std::sqrt(2 * std::log(std::log(static_cast<double>(test.periods))));
  const auto hansen = step_p_values(trials, hopeless_below), white = step_p_values(trials, -HUGE_VAL);
  double p_value = 0;
  for (std::size_t place = 0; place < trials.size(); ++place) {
    const auto& [trial, t, draws] = trials[place];
    // Against draws centred on its own t, a hopeless trial would get about a half, however much it lost.
    p_value = std::max(p_value, t >= hopeless_below ? hansen[place] : white[place]);
    test.trials[trial].t = t;
    test.trials[trial].adjusted_p_value = p_value;
  }
  test.best = trials.front().trial;
  test.p_value = *test.trials[test.best].adjusted_p_value;
  test.reality_check_p_value = white.front();
}

}  // namespace

void check_spa_request(std::size_t periods, std::size_t trials, const SpaOptions& options) {
  if (options.mean_block < 0) {
    throw InputError(fmt::format("the mean block must be at least 1 period, not {}", options.mean_block));
  }
  if (options.draws < kLeastDraws || options.draws > kMostDraws) {
    throw InputError(fmt::format("the bootstrap takes from {} to {} draws, not {}", kLeastDraws, kMostDraws,
                                 options.draws));
  }
  const double means = static_cast<double>(trials) * options.draws;
  if (means > kMostDrawnMeans) {
    throw InputError(fmt::format("{} draws of {} trials are too many; the limit on their product is {}",
                                 options.draws, trials, kMostDrawnMeans));
  }
  const auto blocks = periods / mean_block_for(periods, options);
  if (static_cast<double>(std::max(trials, kColumnsAtOnce) * blocks) * options.draws > kMostDrawnBlocks) {
    throw InputError(
        fmt::format("{} draws of {} blocks of {} trials would take hours; ask for fewer draws or a "
                    "longer mean block",
                    options.draws, blocks, trials));
  }
}

Testable<SpaTest> test_spa(const Matrix& excess, const SpaOptions& options, const ForEach& for_each) {
  check_spa_request(excess.rows(), excess.columns(), options);
  SpaTest test{excess.rows(), options};
  test.options.mean_block = mean_block_for(test.periods, options);
  if (excess.columns() == 0) return NotTestable{"there is no trial"};
  // A block near the length of the series only turns it round, which leaves its mean as it was.
  const auto needed = std::max(kLeastSpaPeriods, 4 * static_cast<std::size_t>(test.options.mean_block));
  if (test.periods < needed) {
    return NotTestable{fmt::format(
        "the series are too short: the test needs {} periods{}, not {}", needed,
        needed > kLeastSpaPeriods ? fmt::format(" for a mean block of {}", test.options.mean_block) : "",
        test.periods)};
  }
  const auto summaries = summarise_trials(excess);
  if (!summaries) return NotTestable{summaries.reason()};
  const auto trials = studentise_all(excess, *summaries, test.options, for_each);
  if (trials.empty()) return NotTestable{"every trial is constant"};

  const NotTestable constant{"the trial is constant"};
  for (const auto& summary : *summaries) test.trials.push_back({summary.mean(), constant, constant});
  step_down(trials, test);
  return test;
}

}  // namespace indaba::stats
