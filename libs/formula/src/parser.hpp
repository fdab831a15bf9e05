#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formula/formula.hpp"

namespace indaba::formula {

struct SyntaxError : std::exception {
  SyntaxError(std::size_t where, std::string why) : place(where), cause(std::move(why)) {}

  std::size_t place;
  std::string cause;
};

/// The terms, each call after its arguments. Throws SyntaxError.
std::vector<Term> parse(std::string_view text);

}  // namespace indaba::formula
