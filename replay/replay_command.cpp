#include "commands.hpp"

namespace indaba::replay {

void add_replay(cli::Program& /*program*/) {}

}  // namespace indaba::replay
