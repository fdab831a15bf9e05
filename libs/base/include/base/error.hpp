#pragma once

#include <stdexcept>

namespace indaba {

/// A fault in the user's command, configuration or data. The message names the place and the cause, and
/// the programs exit with status 2. Any other exception is a failure, status 1.
class InputError : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

}  // namespace indaba
