#include "commands.hpp"

namespace indaba::replay {

void add_pbo(cli::Program& /*program*/) {}

}  // namespace indaba::replay
