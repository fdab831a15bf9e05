#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace indaba::formula {

/// One number, name, operator or call.
struct Term {
  enum class Kind { number, name, call };

  Kind kind = Kind::number;
  std::string word;           ///< In lower case. An operator is a call, and its word is its sign.
  double number = 0;          ///< Of a number.
  std::size_t arguments = 0;  ///< Of a call: it takes the values of so many expressions before it.
  std::size_t place = 0;      ///< Of its word, in the text.
};

/// A formula that is well formed. Its names and windows are checked when a Graph takes it.
class Formula {
 public:
  /// `origin` says whose it is, as `rules.dip.buy`. Throws InputError as `refuse` does.
  Formula(std::string text, std::string origin);

  /// Each call follows its arguments, so that nothing needs recursion to read them.
  std::span<const Term> terms() const { return terms_; }
  bool uses(std::string_view name) const;
  /// The names that are not the language's own, and so must be signals from outside.
  std::vector<std::string> outside_names() const;

  /// Throws InputError with the origin, the cause, the formula and a caret under `place`.
  [[noreturn]] void refuse(std::size_t place, std::string_view cause) const;

 private:
  std::string text_;
  std::string origin_;
  std::vector<Term> terms_;
};

/// Whether the language gives this name, in lower case, a value or a meaning of its own.
bool is_reserved(std::string_view name);

}  // namespace indaba::formula
