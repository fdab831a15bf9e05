#include <memory>

#include <fmt/core.h>

#include "analysis/json.hpp"
#include "base/text.hpp"
#include "cli/progress.hpp"
#include "commands.hpp"
#include "report/page.hpp"
#include "report/terminal.hpp"
#include "statistics_options.hpp"
#include "store/text_file.hpp"

namespace indaba::replay {
namespace {

struct AnalyzeFlags {
  std::filesystem::path run;
  std::filesystem::path out;
  MinTFlags min_t;
  int blocks = 0;
  int window_days = 0;
  int jobs = 0;
  stats::SpaOptions spa;
};

int analyze(const AnalyzeFlags& flags, const cli::ConfigSource& source) {
  warn_of_unused_keys(source, {}, "a run is judged as it was made; give the key to indaba replay");
  const analysis::Options options{.min_t = flags.min_t.options(),
                                  .skip = static_cast<std::size_t>(flags.min_t.skip),
                                  .periods = static_cast<std::size_t>(flags.min_t.periods),
                                  .blocks = flags.blocks,
                                  .window_days = static_cast<std::size_t>(flags.window_days),
                                  .jobs = flags.jobs,
                                  .spa = flags.spa};
  const auto run = analysis::read_run(flags.run);
  const auto out = flags.out.empty() ? flags.run : flags.out;
  store::make_output_folder(out);

  cli::Progress progress;
  const auto result = analysis::analyze(run, options, std::bind_front(&cli::Progress::show, &progress));
  analysis::Workers(flags.jobs).for_each()(2, [&](std::size_t file) {
    if (file == 0) return store::replace_file(out / "analysis.json", analysis::to_json(result));
    store::replace_file(out / "report.html", report::page(result));
  });
  progress.clear();
  fmt::print("{}\nThe report is {}\n", report::text_of(result),
             base::printable((out / "report.html").string()));
  return 0;
}

}  // namespace

void add_analyze(cli::Program& program) {
  const auto flags = std::make_shared<AnalyzeFlags>();
  auto& command = program.command("analyze", "Judge a run: a verdict, analysis.json and report.html");
  command.option("DIR", flags->run, "A run's folder, from indaba replay or indabad export").required();
  command.option("--out", flags->out, "Write the two files here, not in DIR");
  flags->min_t.add_to(command);
  command
      .option("--window-days", flags->window_days,
              "Days in each of PBO's windows; 60 unless given, or 3 with bars")
      .within(1, 100'000);
  add_blocks_option(command, flags->blocks);
  add_bootstrap_options(command, flags->spa);
  add_jobs_option(command, flags->jobs);
  command
      .examples({"indaba analyze run", "indaba analyze run --skip 30 --periods 400    # the paper's stretch",
                 "indaba analyze run --level 0.01 --seed 7 --out strict"})
      .does([flags](const cli::ConfigSource& source) { return analyze(*flags, source); });
}

}  // namespace indaba::replay
