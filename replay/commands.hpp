#pragma once

#include "cli/program.hpp"

namespace indaba::replay {

void add_analyze(cli::Program& program);
void add_formula(cli::Program& program);
void add_generate(cli::Program& program);
void add_import(cli::Program& program);
void add_pbo(cli::Program& program);
void add_replay(cli::Program& program);
void add_spa(cli::Program& program);
void add_statarb(cli::Program& program);
void add_sweep(cli::Program& program);

/// Moves a formula that starts with a minus behind a `--`, so that it is not taken for an option.
std::vector<char*> with_formula_last(std::vector<char*> words);

}  // namespace indaba::replay
