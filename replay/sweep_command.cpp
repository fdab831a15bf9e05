#include "commands.hpp"

namespace indaba::replay {

void add_sweep(cli::Program& /*program*/) {}

}  // namespace indaba::replay
