#include "daemon_commands.hpp"

int main(int argc, char** argv) {
  using namespace indaba::daemon;
  indaba::cli::Program program("indabad", "Runs and operates Indaba's ingest and learner services.",
                               {"indabad run --config indaba.toml --state state",
                                "indabad status --config indaba.toml", "indabad watch --config indaba.toml"});
  for (const auto add :
       {add_service_commands, add_operator_commands, add_change_commands, add_setup_commands})
    add(program);
  return program.run(argc, argv);
}
