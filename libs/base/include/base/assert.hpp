#pragma once

namespace indaba::base {

/// Throws std::logic_error.
[[noreturn]] void fail_assertion(const char* condition, const char* file, int line);

}  // namespace indaba::base

/// States what must hold if the program is right. It is checked in every build, so keep it cheap. A fault in
/// the user's input is an InputError instead.
#define INDABA_ASSERT(condition) \
  ((condition) ? void() : ::indaba::base::fail_assertion(#condition, __FILE_NAME__, __LINE__))
