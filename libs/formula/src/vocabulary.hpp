#pragma once

// The language's operators, functions and values, each in terms of the evaluator's operations.

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "builder.hpp"

namespace indaba::formula {

/// A call's arguments, with its window `d` apart.
struct Call {
  std::span<const Operand> x;
  int d = 0;
};

struct Definition {
  std::string_view word;
  std::string_view parameters;  ///< As messages show them.
  std::size_t arguments;
  Operand (*build)(Builder&, Call);
  int least_window = 0;  ///< If not 0, the last argument is a window.
};

/// Null if there is none that takes so many arguments.
const Definition* find_definition(std::string_view word, std::size_t arguments);
/// As `scale(x) or scale(x, a)`; empty if there is no such function.
std::string usage_of(std::string_view word);
std::vector<std::string> function_names();

/// The 20 of `adv20`, if the name has that form. One that is too large is cut to just above the limit.
std::optional<int> adv_window(std::string_view name);
/// The value of a name that comes from the bars; empty for any other.
std::optional<Operand> build_bar_value(Builder& builder, std::string_view name);
/// With `adv20` for all of its kind.
const std::vector<std::string>& value_names();

}  // namespace indaba::formula
