#pragma once

#include "cli/program.hpp"

namespace indaba::daemon {

/// run, ingest, learner, export and backup.
void add_service_commands(cli::Program& program);
/// status, watch, halt and resume.
void add_operator_commands(cli::Program& program);
/// change, deposit and withdraw.
void add_change_commands(cli::Program& program);
/// check-feed and keygen.
void add_setup_commands(cli::Program& program);

}  // namespace indaba::daemon
