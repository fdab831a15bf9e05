#include "mend/findings.hpp"

#include <fmt/core.h>

namespace indaba::mend {

std::string Finding::message() const {
  return fmt::format("{}{}{} {}: {}", place, place.empty() ? "" : ": ", symbol, time, detail);
}

}  // namespace indaba::mend
