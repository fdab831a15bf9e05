#include <algorithm>
#include <memory>

#include <fmt/core.h>

#include "analysis/sweep.hpp"

#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/progress.hpp"
#include "commands.hpp"
#include "data_options.hpp"
#include "report/page.hpp"
#include "report/terminal.hpp"
#include "statistics_options.hpp"
#include "store/text_file.hpp"

namespace indaba::replay {
namespace {

struct SweepFlags {
  analysis::SweepOptions options;
  DataOptions data;
  std::vector<std::string> axes;
  std::vector<std::string> merged;
  std::string shard;
  std::string measure;
  std::string fold;
  int seed = 1;
};

analysis::SweepOptions options_of(const SweepFlags& flags) {
  auto options = flags.options;
  if (options.out.empty()) throw InputError("--out must name a folder");
  options.merged.assign(flags.merged.begin(), flags.merged.end());
  if (!flags.shard.empty()) options.shard = analysis::parse_shard(flags.shard);
  if (!flags.measure.empty()) options.measure = analysis::measure_named(flags.measure);
  if (!flags.fold.empty()) options.fold = analysis::fold_length_named(flags.fold);
  options.spa.seed = flags.seed;
  return options;
}

int sweep(const SweepFlags& flags, const cli::ConfigSource& source) {
  const auto options = options_of(flags);
  std::vector<config::SweepAxis> axes;
  std::ranges::transform(flags.axes, std::back_inserter(axes), analysis::parse_axis);
  const analysis::Grid grid(flags.data.load(source), axes);

  cli::Progress progress;
  const auto result = analysis::sweep(grid, options, std::bind_front(&cli::Progress::show, &progress));
  progress.clear();
  std::ranges::for_each(result.data_summary, tell);
  tell(fmt::format("trials: {} in the grid, {} run now, {} reused", grid.size(), result.ran, result.reused));
  if (result.ranking) {
    store::replace_file(options.out / "sweep.html", report::page(*result.ranking));
    fmt::print("{}\nThe whole table is {}, and the report is {}\n", report::text_of(*result.ranking),
               base::printable((options.out / "sweep.csv").string()),
               base::printable((options.out / "sweep.html").string()));
  } else {
    fmt::print("Shard {} is done. Once the others are, the same command without --shard ranks them all.\n",
               flags.shard);
  }
  return 0;
}

}  // namespace

void add_sweep(cli::Program& program) {
  const auto flags = std::make_shared<SweepFlags>();
  auto& command =
      program.command("sweep", "Backtest a grid of configurations, rank them, and test the best for luck");
  command.with_config();
  command.option("--out", flags->options.out, "The sweep's folder; trials already in it are not run again")
      .required();
  flags->data.add_to(command);
  command.option("--vary", flags->axes,
                 "An axis, as table.key=a,b,c, besides those of the [sweep] table; may be repeated");
  command.option("--rank-by", flags->measure,
                 "net, gross or account; net, unless the grid varies the account or is cost-aware");
  command.option(
      "--fold", flags->fold,
      "How often the walk-forward chooses: week, month, quarter or year; month, or week with bars");
  command.option("--shard", flags->shard, "Run only part I of N, as I/N");
  command.option("--merge", flags->merged, "Take in the trials of another sweep's folder; may be repeated");
  add_blocks_option(command, flags->options.blocks);
  add_bootstrap_options(command, flags->options.spa);
  add_seed_option(command, flags->seed);
  add_jobs_option(command, flags->options.jobs);
  command
      .examples({"indaba sweep --config market/case.toml --out sweep --vary experts.shrinkage=0.1,0.5,0.9",
                 "indaba sweep --config market/case.toml --out sweep --vary 'experts.short=[4,10],[16,22]'",
                 "indaba sweep --daily prices/ --out sweep --vary policy.kind=paper,cost_aware",
                 "indaba sweep --config grid.toml --out sweep --shard 3/8"})
      .does([flags](const cli::ConfigSource& source) { return sweep(*flags, source); });
}

}  // namespace indaba::replay
