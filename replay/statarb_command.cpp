#include "commands.hpp"

namespace indaba::replay {

void add_statarb(cli::Program& /*program*/) {}

}  // namespace indaba::replay
