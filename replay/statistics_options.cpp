#include "statistics_options.hpp"

#include <algorithm>
#include <limits>

#include <fmt/core.h>

#include "base/error.hpp"
#include "base/text.hpp"

namespace indaba::replay {

void MinTFlags::add_to(cli::Command& command) {
  constexpr int kAny = std::numeric_limits<int>::max();
  command.option("--skip", skip, "Leave this many periods at the start out of the Min-t test")
      .within(0, kAny);
  command.option("--periods", periods, "Test only this many periods; all, unless given").within(1, kAny);
  command.option("--level", level, "The test's level of significance");
  command.option("--simulations", simulations, "Simulations behind each critical value");
  command.option("--seed", seed, "Seeds every random draw").within(0, kAny);
}

void add_blocks_option(cli::Command& command, int& blocks) {
  command
      .option("--blocks", blocks, "PBO's blocks: even, at most 24; 16 unless given or the series are short")
      .within(2, std::numeric_limits<int>::max());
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
