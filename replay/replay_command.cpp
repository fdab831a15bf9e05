#include <fmt/format.h>

#include "analysis/warned_days.hpp"
#include "base/error.hpp"
#include "base/text.hpp"
#include "cli/progress.hpp"
#include "commands.hpp"
#include "data_options.hpp"
#include "services/audit.hpp"
#include "services/backtest.hpp"
#include "store/summary_text.hpp"

namespace indaba::replay {
namespace {

struct ReplayOptions {
  DataOptions data;
  std::filesystem::path out;
  std::filesystem::path journal;
};

int run_backtest(const ReplayOptions& options, const cli::ConfigSource& source) {
  if (options.out.empty()) throw InputError("--out is required (see --help)");
  const auto config = options.data.load(source);
  if (config.data.bars.empty() && config.data.daily.empty()) {
    throw InputError(
        "there is no data to replay: give --bars or --daily, or set data.bars or data.daily in --config");
  }

  store::RunFolder folder(options.out);
  cli::Progress progress;
  const auto notes =
      services::backtest(config, folder, [&](double done) { progress.show("replaying", done); });
  progress.clear();
  for (const auto& note : notes) fmt::print(stderr, "{}\n", base::printable(note));
  for (const auto& doubt : store::doubts_about(folder.outline(), config))
    fmt::print(stderr, "warning: {}\n", base::printable(doubt));
  fmt::print("{}", store::summary_of(folder.outline(), config));
  if (const auto doubt = analysis::doubt_from_warnings(options.out))
    fmt::print("\nCheck the data: {}.\n", base::printable(*doubt));
  fmt::print("\nResults are in {0}. To test them: indaba analyze {0}\n",
             base::printable(options.out.string()));
  return 0;
}

int run_audit(const ReplayOptions& options, const cli::ConfigSource& source) {
  if (!source.file.empty() || !options.data.bars.empty() || !options.data.daily.empty()) {
    throw InputError(
        "--journal reruns with the run's own configuration and data, so it takes no --config, --bars or "
        "--daily; to ask what another setting would have done, give --set");
  }
  std::optional<store::RunFolder> folder;
  if (!options.out.empty()) folder.emplace(options.out);
  const auto audit = services::audit(options.journal, source.overrides, folder ? &*folder : nullptr);
  if (!audit.first_difference.empty()) {
    fmt::print("The rerun differs, first at {}.\n", base::printable(audit.first_difference));
    return 1;
  }
  fmt::print("The rerun of {} events gives the same {} decisions and {} fills.\n", audit.events,
             audit.decisions, audit.fills);
  return 0;
}

}  // namespace

void add_replay(cli::Program& program) {
  static ReplayOptions options;
  auto& command = program.command("replay", "Backtest: send history through ingest and the learner");
  options.data.add_to(command);
  command.option("--out", options.out, "The folder for the results; optional with --journal")
      .option("--journal", options.journal,
              "Rerun this state folder's live run, and name the first decision that differs")
      .with_config()
      .examples({"indaba replay --daily yahoo_downloads --out run",
                 "indaba replay --config market/case.toml --out run",
                 "indaba replay --bars us.csv --set market.calendar=XNYS --out run",
                 "indaba replay --journal state"})
      .does([](const cli::ConfigSource& source) {
        return options.journal.empty() ? run_backtest(options, source) : run_audit(options, source);
      });
}

}  // namespace indaba::replay
