#pragma once

#include <string>
#include <vector>

namespace indaba::reference {

/// A formula's tree. Operators are functions named `+`, `and`, `?`, `negate` and so on.
struct Term {
  std::string name;  ///< In lower case; empty for a number.
  std::vector<Term> arguments;
  double number = 0;

  bool mentions(const std::string& value) const;
};

/// Throws std::invalid_argument. Explaining a mistake is the product's job.
Term parse_formula(const std::string& text);

}  // namespace indaba::reference
