#pragma once

#include "cli/program.hpp"

namespace indaba::replay {

void add_analyze(cli::Program& program);
void add_generate(cli::Program& program);
void add_import(cli::Program& program);
void add_pbo(cli::Program& program);
void add_replay(cli::Program& program);
void add_spa(cli::Program& program);
void add_statarb(cli::Program& program);
void add_sweep(cli::Program& program);

}  // namespace indaba::replay
