#include <memory>

#include <fmt/core.h>

#include "analysis/json.hpp"
#include "base/error.hpp"
#include "commands.hpp"
#include "report/terminal.hpp"
#include "statistics_options.hpp"

namespace indaba::replay {
namespace {

struct PboFlags {
  std::filesystem::path file;
  int blocks = 0;
  bool json = false;
};

int pbo(const PboFlags& flags, const cli::ConfigSource& source) {
  stats::check_pbo_request(flags.blocks, 0);
  const auto result = stats::overfitting(read_trials(flags.file, source).values, flags.blocks);
  if (flags.json) fmt::print("{}", analysis::to_json(result));
  if (!result) throw InputError(fmt::format("{}: {}", flags.file.string(), analysis::describe(result)));
  if (!flags.json) fmt::print("{}", report::text_of(*result));
  return 0;
}

}  // namespace

void add_pbo(cli::Program& program) {
  const auto flags = std::make_shared<PboFlags>();
  auto& command = program.command("pbo", "Find the probability of backtest overfitting among any trials");
  command.option("FILE", flags->file, "A CSV file of profits, one column a trial and one row a period")
      .required();
  add_blocks_option(command, flags->blocks);
  command.flag("--json", flags->json, "Print every figure as JSON")
      .examples({"indaba pbo trials.csv", "indaba pbo trials.csv --blocks 8 --json"})
      .does([flags](const cli::ConfigSource& source) { return pbo(*flags, source); });
}

}  // namespace indaba::replay
