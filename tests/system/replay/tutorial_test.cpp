// Runs the tutorial's commands as they are printed.

#include <sstream>

#include <gmock/gmock.h>

#include "support/process.hpp"

namespace indaba {
namespace {

std::string commands_in(const std::filesystem::path& page) {
  std::istringstream lines(test::read_file(page));
  std::string script;
  bool in_block = false;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with("```")) {
      in_block = line == "```sh";
    } else if (in_block) {
      script += line + '\n';
    }
  }
  return script;
}

TEST(Tutorial, GoesFromDownloadsToAPaperTradedDay) {
  const test::TempDir folder;
  // Only the ports and the pace differ.
  std::string script = R"(set -euo pipefail; cd "$1"; PATH=$2:$PATH
    indabad() { command indabad "$@" --set feed.speed=0 --set monitor.learner_http= --set monitor.ingest_http=)";
  for (const char* key : {"market", "recovery", "controls", "admin", "logs"})
    script.append(" --set bus.")
        .append(key)
        .append("=tcp://127.0.0.1:")
        .append(std::to_string(test::free_port()));
  script += "; }\n" + commands_in(test::source_file("docs/tutorial.md"));

  const auto outcome = test::run(
      {"bash", "-c", script, "tutorial", folder.path(), test::program_file("indaba").parent_path()});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out, testing::ContainsRegex("trusts[^;]* reversal "));
  EXPECT_THAT(outcome.out, testing::AllOf(testing::HasSubstr("Luck"), testing::HasSubstr("Rules alone")));
  EXPECT_TRUE(std::filesystem::exists(folder / "sweep/sweep.html"));
  EXPECT_FALSE(test::read_csv(folder / "live/fills.csv").empty());
}

}  // namespace
}  // namespace indaba
