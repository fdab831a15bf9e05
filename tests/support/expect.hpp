#pragma once

#include <string>

#include "base/error.hpp"

namespace indaba::test {

/// The message of the InputError that `action` throws, for matching.
template <class Action>
std::string input_error_of(Action action) {
  try {
    action();
  } catch (const InputError& error) {
    return error.what();
  }
  return "(no InputError was thrown)";
}

}  // namespace indaba::test
