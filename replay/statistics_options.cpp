#include "statistics_options.hpp"

#include <algorithm>
#include <cmath>
#include <limits>

#include <fmt/format.h>

#include "base/error.hpp"
#include "base/text.hpp"

namespace indaba::replay {
namespace {

constexpr int kAny = std::numeric_limits<int>::max();

/// Row numbers, years and dates like 20180316 would otherwise be a trial that always wins.
bool counts_the_rows(const std::vector<double>& values) {
  const auto whole = [](double value) { return value >= 0 && value == std::floor(value); };
  return values.size() > 2 && std::ranges::all_of(values, whole) &&
         std::ranges::adjacent_find(values, std::greater_equal{}) == values.end();
}

}  // namespace

void MinTFlags::add_to(cli::Command& command) {
  command.option("--skip", skip, "Leave this many periods at the start out of the Min-t test")
      .within(0, kAny);
  command.option("--periods", periods, "Test only this many periods; all, unless given").within(1, kAny);
  command.option("--level", level, "The test's level of significance");
  command.option("--simulations", simulations, "Simulations behind each critical value");
  add_seed_option(command, seed);
}

void add_bootstrap_options(cli::Command& command, stats::SpaOptions& options) {
  command
      .option("--mean-block", options.mean_block,
              "The bootstrap's mean block; the cube root of the periods, unless given")
      .within(1, kAny);
  command.option("--draws", options.draws, "The bootstrap's draws");
}

void add_seed_option(cli::Command& command, int& seed) {
  command.option("--seed", seed, "Seeds every random draw").within(0, kAny);
}

void add_blocks_option(cli::Command& command, int& blocks) {
  command
      .option("--blocks", blocks, "PBO's blocks: even, at most 24; 16 unless given or the series are short")
      .within(2, kAny);
}

void add_jobs_option(cli::Command& command, int& jobs) {
  command.option("--jobs", jobs, "Threads to use; one a core, unless given").within(1, 1024);
}

files::Table read_numbers(const std::filesystem::path& file, const cli::ConfigSource& source) {
  const auto settings = source.load().data;
  warn_of_unused_keys(source, {"data.decimal", "data.date_order"},
                      "only data.decimal and data.date_order bear on a table");
  try {
    auto table = files::read_table(file, settings);
    for (const auto& note : table.notes) tell("inferred: " + note);
    if (table.columns.empty()) throw InputError(file.string() + " has no column of numbers");
    return table;
  } catch (const InputError& error) {
    throw InputError(fmt::format("not testable: {}", error.what()));
  }
}

void refuse(const std::filesystem::path& file, const files::LateStart& column) {
  throw InputError(fmt::format(
      "{}:{}: column {} is empty until here; give it 0 where it did not trade, or cut the earlier rows",
      file.string(), column.line, column.name));
}

Trials read_trials(const std::filesystem::path& file, const cli::ConfigSource& source) {
  auto table = read_numbers(file, source);
  if (!table.late_starts.empty()) refuse(file, table.late_starts.front());
  std::vector<std::string> names;
  std::vector<std::vector<double>> columns;
  for (auto& column : table.columns) {
    if (&column == table.columns.data() && counts_the_rows(column.values)) {
      table.set_aside.push_back(column.name);
    } else {
      names.push_back(column.name);
      columns.push_back(std::move(column.values));
    }
  }
  if (!table.set_aside.empty())
    tell(fmt::format("not taken as trials: {}", fmt::join(table.set_aside, ", ")));
  return {names, stats::Matrix::of_columns(columns)};
}

void warn_of_unused_keys(const cli::ConfigSource& source, const std::vector<std::string>& used,
                         std::string_view reason) {
  for (const auto& assignment : source.overrides) {
    const auto key = assignment.substr(0, assignment.find_first_of(" ="));
    if (std::ranges::find(used, key) == used.end())
      tell(fmt::format("warning: --set {} has no effect: {}", key, reason));
  }
}

void tell(const std::string& line) { fmt::print(stderr, "{}\n", base::printable(line)); }

}  // namespace indaba::replay
