#include <fmt/format.h>

#include "base/text.hpp"
#include "base/wording.hpp"
#include "daemon_commands.hpp"
#include "files/symbols.hpp"
#include "hosting.hpp"
#include "store/backup.hpp"
#include "store/run_folder.hpp"

namespace indaba::daemon {
namespace {

struct Folders {
  std::filesystem::path state;
  std::filesystem::path out;
};

int export_results(const Folders& folders) {
  store::RunFolder folder(folders.out);
  if (!store::export_run(folders.state, folder)) {
    fmt::print(stderr,
               "There is no journal.sqlite in the state folder; copy ingest's there if you want to analyze "
               "the export.\n");
  }
  fmt::print("Exported {} steps and {} fills to {}.\n", folder.outline().last.sequence,
             folder.outline().fills, base::printable(folders.out.string()));
  return 0;
}

int back_up(const Folders& folders, int kept) {
  const auto now = std::chrono::floor<std::chrono::seconds>(std::chrono::system_clock::now());
  const store::Backup backup = store::back_up(folders.state, folders.out, now);
  fmt::print("Copied {} ({:.1f} MB) to {}\n", fmt::join(backup.files, " and "),
             static_cast<double>(backup.bytes) / 1e6, base::printable(backup.folder.string()));
  if (const std::size_t pruned = kept > 0 ? store::prune_backups(folders.out, kept) : 0; pruned > 0)
    fmt::print("Deleted {}.\n", base::counted(pruned, "older backup"));
  return 0;
}

}  // namespace

void add_service_commands(cli::Program& program) {
  static Folders folders;
  const auto add_service = [&](const std::string& name, const std::string& summary, Hosted hosted) {
    program.command(name, summary)
        .option("--state", folders.state, "The folder for the journal and the results; made if need be")
        .required()
        .with_config()
        .examples(
            {fmt::format("indabad {} --config indaba.toml --state /var/lib/indaba", name),
             fmt::format("indabad {} --config market/case.toml --state state --set feed.speed=600", name)})
        .does([hosted](const cli::ConfigSource& source) {
          host(hosted, files::with_plain_symbols(source.load()), folders.state);
          return 0;
        });
  };
  add_service("run", "Run ingest and the learner in one process", Hosted::both);
  add_service("ingest", "Run ingest: from the feed to a journalled stream of bars", Hosted::ingest);
  add_service("learner", "Run the learner: from that stream to controls and the paper account",
              Hosted::learner);

  program.command("export", "Write a live run's results so far, as indaba replay writes them")
      .option("--state", folders.state, "The services' state folder; they may be running")
      .required()
      .option("--out", folders.out, "The folder for the results")
      .required()
      .examples({"indabad export --state /var/lib/indaba --out run && indaba analyze run"})
      .does([](const cli::ConfigSource&) { return export_results(folders); });

  static int kept = 0;
  program.command("backup", "Make a consistent, dated copy of the journal and the results")
      .option("--state", folders.state, "The services' state folder; they may be running")
      .required()
      .option("--out", folders.out, "The folder in which each backup gets its own; made if need be")
      .required()
      .option("--keep", kept, "Then delete all but this many of the newest backups there")
      .within(1, 100'000)
      .examples({"indabad backup --state /var/lib/indaba --out /srv/indaba-backups --keep 14"})
      .does([](const cli::ConfigSource&) { return back_up(folders, kept); });
}

}  // namespace indaba::daemon
