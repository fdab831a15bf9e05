#include <memory>

#include <fmt/core.h>

#include "analysis/json.hpp"
#include "base/error.hpp"
#include "cli/progress.hpp"
#include "commands.hpp"
#include "report/terminal.hpp"
#include "statistics_options.hpp"

namespace indaba::replay {
namespace {

struct SpaFlags {
  std::filesystem::path file;
  stats::SpaOptions options;
  int seed = 1;
  int jobs = 0;
  bool json = false;
};

void warn_of_levels(const Trials& trials) {
  for (std::size_t trial = 0; trial < trials.names.size(); ++trial) {
    if (!analysis::look_like_levels(trials.values.column(trial))) continue;
    return tell(fmt::format(
        "warning: column {} looks like levels, such as wealth or a running total, and not like each "
        "period's return. If so the result means nothing: test its changes.",
        trials.names[trial]));
  }
}

int spa(const SpaFlags& flags, const cli::ConfigSource& source) {
  auto options = flags.options;
  options.seed = flags.seed;
  stats::check_spa_request(0, 0, options);
  const auto trials = read_trials(flags.file, source);

  cli::Progress progress;
  analysis::Workers workers(flags.jobs, std::bind_front(&cli::Progress::show, &progress));
  workers.begin("bootstrap");
  const analysis::EdgeTest test{trials.names, stats::test_spa(trials.values, options, workers.for_each(1))};
  progress.clear();

  if (flags.json) fmt::print("{}", analysis::to_json(test));
  if (!test.result)
    throw InputError(fmt::format("{}: not testable: {}", flags.file.string(), test.result.reason()));
  warn_of_levels(trials);
  if (!flags.json) fmt::print("{}", report::text_of(test));
  return 0;
}

}  // namespace

void add_spa(cli::Program& program) {
  const auto flags = std::make_shared<SpaFlags>();
  auto& command =
      program.command("spa", "Test whether any of many trials beats its benchmark, and find which");
  command
      .option("FILE", flags->file,
              "A CSV file of returns in excess of the benchmark, one column a trial and one row a period")
      .required();
  add_bootstrap_options(command, flags->options);
  add_seed_option(command, flags->seed);
  add_jobs_option(command, flags->jobs);
  command.flag("--json", flags->json, "Print every figure as JSON")
      .examples({"indaba spa trials.csv", "indaba spa trials.csv --mean-block 20 --draws 10000 --json"})
      .does([flags](const cli::ConfigSource& source) { return spa(*flags, source); });
}

}  // namespace indaba::replay
