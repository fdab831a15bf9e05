#include "config/version.hpp"

namespace indaba::config {

std::string_view version() { return INDABA_VERSION; }

}  // namespace indaba::config
