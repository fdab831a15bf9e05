#include "commands.hpp"

namespace indaba::replay {

void add_analyze(cli::Program& /*program*/) {}

}  // namespace indaba::replay
