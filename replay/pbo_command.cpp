#include <algorithm>
#include <cmath>
#include <memory>

#include <fmt/format.h>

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

/// Row numbers, years and dates like 20180316 would otherwise be a trial that always wins.
bool counts_the_rows(const std::vector<double>& values) {
  const auto whole = [](double value) { return value >= 0 && value == std::floor(value); };
  return values.size() > 2 && std::ranges::all_of(values, whole) &&
         std::ranges::adjacent_find(values, std::greater_equal{}) == values.end();
}

int pbo(const PboFlags& flags, const cli::ConfigSource& source) {
  stats::check_pbo_request(flags.blocks, 0);
  auto table = read_numbers(flags.file, source);
  std::vector<std::vector<double>> trials;
  for (auto& column : table.columns) {
    if (&column == table.columns.data() && counts_the_rows(column.values)) {
      table.set_aside.push_back(column.name);
    } else {
      trials.push_back(std::move(column.values));
    }
  }
  if (!table.set_aside.empty())
    tell(fmt::format("not taken as trials: {}", fmt::join(table.set_aside, ", ")));

  const auto result = stats::overfitting(stats::Matrix::of_columns(trials), flags.blocks);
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
