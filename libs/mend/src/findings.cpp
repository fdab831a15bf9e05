#include "mend/findings.hpp"

#include <fmt/core.h>

namespace indaba::mend {

std::string Finding::without_place() const {
  return fmt::format("{}{}{}: {}", symbol, symbol.empty() ? "" : " ", time, detail);
}

std::string Finding::message() const { return (place.empty() ? "" : place + ": ") + without_place(); }

}  // namespace indaba::mend
