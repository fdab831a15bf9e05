#include <algorithm>
#include <cstdio>
#include <memory>

#include <fmt/core.h>

#include "base/text.hpp"
#include "commands.hpp"
#include "files/canonical_csv.hpp"
#include "files/event_reader.hpp"
#include "files/symbols.hpp"

namespace indaba::replay {
namespace {

struct ImportOptions {
  std::filesystem::path path;
  bool strict = false;
  bool list = false;
};

void print_canonical_csv(files::EventReader& reader, files::CanonicalCsv csv) {
  constexpr std::size_t kFlushBytes = std::size_t{1} << 20;
  std::string text;
  const auto flush = [&text] {
    if (std::fwrite(text.data(), 1, text.size(), stdout) != text.size()) {
      throw std::runtime_error("cannot write to stdout");
    }
    text.clear();
  };
  for (std::vector<market::Event> events; reader.read(events); events.clear()) {
    for (const auto& event : events) csv.append(text, event);
    if (text.size() >= kFlushBytes) flush();
  }
  flush();
}

int run_import(const ImportOptions& options, config::Config config) {
  config.data.strict = config.data.strict || options.strict;
  config = files::for_prices_alone(std::move(config));

  const auto calendar = config::load_calendar(config.market);
  files::History history(options.path, config, calendar);
  files::CanonicalCsv csv(history.volume_is_known());
  const auto own_actions = std::ranges::count(history.action_origins(), true, &mend::ActionOrigin::by_vendor);
  files::EventReader reader(std::move(history), config, calendar);
  if (options.list) {
    reader.listen(
        [](const mend::Finding& finding) { fmt::print(stderr, "{}\n", base::printable(finding.message())); });
  }
  print_canonical_csv(reader, std::move(csv));
  std::fflush(stdout);
  for (const auto& line : reader.summary()) fmt::print(stderr, "{}\n", line);
  if (own_actions > 0) {
    fmt::print(
        stderr,
        "warning: canonical CSV has no place for the file's own splits and dividends: {}; to replay it, "
        "give the original as data.actions\n",
        own_actions);
  }
  return 0;
}

}  // namespace

void add_import(cli::Program& program) {
  const auto options = std::make_shared<ImportOptions>();
  program
      .command("import",
               "Print a file or folder of prices as canonical CSV, and what was inferred and repaired")
      .option("PATH", options->path,
              "A file, workbook, folder or zip archive of daily bars, intraday bars or trades")
      .required()
      .flag("--strict", options->strict, "Stop with an error in place of making a repair")
      .flag("--list", options->list, "List every repair and warning on stderr, with its file and line")
      .with_config()
      .examples({"indaba import downloads/ > daily.csv", "indaba import NPN.JO.csv --list > /dev/null",
                 "indaba import ticks.csv.gz --set market.calendar=XNYS --set data.timezone=UTC"})
      .does([options](const cli::ConfigSource& source) { return run_import(*options, source.load()); });
}

}  // namespace indaba::replay
