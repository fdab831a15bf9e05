#include "commands.hpp"

namespace indaba::replay {

void add_import(cli::Program& /*program*/) {}

}  // namespace indaba::replay
