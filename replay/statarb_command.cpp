#include <algorithm>
#include <memory>

#include <fmt/format.h>

#include "analysis/json.hpp"
#include "base/error.hpp"
#include "base/wording.hpp"
#include "commands.hpp"
#include "report/terminal.hpp"
#include "statistics_options.hpp"

namespace indaba::replay {
namespace {

constexpr std::string_view kLevelsWarning =
    "warning: these values look like levels, such as wealth or a running total, and not like each period's "
    "profit. If so the result means nothing: test their changes.";

struct StatarbFlags {
  std::filesystem::path file;
  std::string column;
  std::string model{stats::kCm.name};
  MinTFlags min_t;
  int jobs = 0;
  bool json = false;
};

const files::Column& chosen_column(const files::Table& table, const StatarbFlags& flags) {
  for (const auto& late : table.late_starts) {
    if (late.name == (flags.column.empty() ? "pnl" : flags.column)) refuse(flags.file, late);
  }
  if (flags.column.empty() && table.columns.size() == 1) return table.columns.front();
  std::vector<std::string> names;
  for (const auto& column : table.columns) {
    if (column.name == (flags.column.empty() ? "pnl" : flags.column)) return column;
    names.push_back(column.name);
  }
  const auto fault =
      flags.column.empty() ? "several columns of numbers" : "no column of numbers named " + flags.column;
  throw InputError(fmt::format("{} has {}; give --column and one of: {}", flags.file.string(), fault,
                               fmt::join(names, ", ")));
}

int statarb(const StatarbFlags& flags, const cli::ConfigSource& source) {
  std::string name = flags.model;
  std::ranges::transform(name, name.begin(), [](unsigned char letter) { return std::tolower(letter); });
  const auto model = std::ranges::find(stats::kProfitModels, name, &stats::ProfitModel::name);
  if (model == stats::kProfitModels.end())
    throw InputError("--model must be cm, um, cmc or umc, not " + flags.model);

  const auto table = read_numbers(flags.file, source);
  const auto increments =
      analysis::stretch_of(chosen_column(table, flags).values, flags.min_t.skip, flags.min_t.periods);
  if (std::ssize(increments) < flags.min_t.periods) {
    tell(fmt::format("warning: --periods asks for {}, but there are only {} to test", flags.min_t.periods,
                     base::counted(increments.size(), "period")));
  }
  const auto test = analysis::test_arbitrage(increments, *model, flags.min_t.options(),
                                             analysis::Workers(flags.jobs).for_each());
  if (flags.json) fmt::print("{}", analysis::to_json(test));
  if (!test.result) throw InputError(fmt::format("{}: {}", flags.file.string(), describe(test)));
  // It goes wherever the verdict goes, unless that would spoil the JSON.
  if (analysis::look_like_levels(increments))
    fmt::print(flags.json ? stderr : stdout, "{}\n", kLevelsWarning);
  if (!flags.json) fmt::print("{}", report::text_of(test));
  return 0;
}

}  // namespace

void add_statarb(cli::Program& program) {
  const auto flags = std::make_shared<StatarbFlags>();
  auto& command = program.command("statarb", "Test any column of profits for statistical arbitrage (Min-t)");
  command.option("FILE", flags->file, "A CSV file of profits, one row a period, oldest first").required();
  command.option("--column", flags->column, "The column to test; the only one, or pnl, unless given");
  command.option("--model", flags->model,
                 "cm (constant mean), um (free mean), or cmc or umc with correlation");
  flags->min_t.add_to(command);
  add_jobs_option(command, flags->jobs);
  command.flag("--json", flags->json, "Print every figure as JSON")
      .examples({"indaba statarb profits.csv", "indaba statarb run/pnl.csv --column net --model umc --json"})
      .does([flags](const cli::ConfigSource& source) { return statarb(*flags, source); });
}

}  // namespace indaba::replay
