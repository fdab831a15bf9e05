#include "commands.hpp"

namespace indaba::replay {

void add_generate(cli::Program& /*program*/) {}

}  // namespace indaba::replay
