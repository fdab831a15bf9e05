#include "base/assert.hpp"

#include <stdexcept>

#include <fmt/core.h>

namespace indaba::base {

void fail_assertion(const char* condition, const char* file, int line) {
  throw std::logic_error(fmt::format("a fault in Indaba: {} does not hold at {}:{}", condition, file, line));
}

}  // namespace indaba::base
