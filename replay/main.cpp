#include "commands.hpp"

int main(int argc, char** argv) {
  using namespace indaba::replay;
  indaba::cli::Program program("indaba", "Backtests and analyses a learner of technical trading strategies.",
                               {"indaba generate --out market",
                                "indaba replay --config market/case.toml --out run", "indaba analyze run"});
  for (const auto add : {add_replay, add_analyze, add_import, add_formula, add_generate, add_sweep,
                         add_statarb, add_pbo, add_spa}) {
    add(program);
  }
  auto words = with_formula_last({argv, argv + argc});
  return program.run(static_cast<int>(words.size()), words.data());
}
