#include "support/study.hpp"

#include <algorithm>

#include "support/process.hpp"

namespace indaba::test {
namespace {

void run_or_throw(std::vector<std::string> command) {
  const Outcome outcome = run(std::move(command));
  if (outcome.status != 0) throw std::runtime_error(outcome.err);
}

}  // namespace

std::string free_endpoints_toml() {
  std::string text;
  const auto add_ports = [&](const std::string& table, const std::string& scheme,
                             std::initializer_list<const char*> keys) {
    text += "[" + table + "]\n";
    for (const char* key : keys)
      text.append(key).append(" = '" + scheme + "127.0.0.1:" + std::to_string(free_port()) + "'\n");
  };
  add_ports("bus", "tcp://", {"market", "recovery", "controls", "admin", "logs"});
  add_ports("monitor", "", {"learner_http", "ingest_http"});
  return text;
}

Study::Study(int days, int stocks, int seed, double reversion) {
  run_or_throw({"indaba", "generate", "--out", folder_.path(), "--days", std::to_string(days), "--stocks",
                std::to_string(stocks), "--seed", std::to_string(seed), "--reversion",
                std::to_string(reversion)});
  configure(free_endpoints_toml());
}

void Study::configure(const std::string& tables) const {
  write("case.toml", read_file(config_file()) + tables);
}

std::vector<std::string> Study::indabad(const std::string& command,
                                        const std::vector<std::string>& settings) const {
  std::vector<std::string> words{"indabad", command, "--config", config_file()};
  if (command == "run" || command == "ingest" || command == "learner")
    words.insert(words.end(), {"--state", state()});
  for (const auto& setting : settings) words.insert(words.end(), {"--set", setting});
  return words;
}

std::filesystem::path Study::backtest(const std::string& name) const {
  run_or_throw({"indaba", "replay", "--config", config_file(), "--out", folder_ / name});
  return folder_ / name;
}

std::filesystem::path Study::exported() const {
  run_or_throw({"indabad", "export", "--state", state(), "--out", folder_ / "export"});
  return folder_ / "export";
}

std::string first_difference(const std::filesystem::path& run, const std::filesystem::path& other) {
  for (const char* name : {"pnl.csv", "controls.csv", "experts.csv", "fills.csv", "account.csv"}) {
    const std::string ours = read_file(run / name);
    const std::string theirs = read_file(other / name);
    if (ours == theirs) continue;
    const auto line = 1 + std::count(ours.begin(), std::ranges::mismatch(ours, theirs).in1, '\n');
    return std::string{name} + ":" + std::to_string(line);
  }
  return {};
}

}  // namespace indaba::test
