#include "reference/plain_syntax.hpp"

#include <algorithm>
#include <cctype>
#include <stdexcept>

namespace indaba::reference {
namespace {

bool in_name(char letter) { return std::isalnum(static_cast<unsigned char>(letter)) != 0 || letter == '_'; }

/// Recursive descent, with one method for each level of binding, loosest first.
class Descent {
 public:
  explicit Descent(std::string text) : rest_(std::move(text)) {
    for (char& letter : rest_) letter = static_cast<char>(std::tolower(static_cast<unsigned char>(letter)));
  }

  Term whole() {
    Term term = choice();
    skip_spaces();
    if (!rest_.empty()) fail();
    return term;
  }

 private:
  Term choice() {
    Term condition = either();
    if (!take("?")) return condition;
    Term yes = choice();
    expect(":");
    return {"?", {condition, yes, choice()}};
  }

  Term either() {
    Term term = both();
    while (take("or") || take("||")) term = {"or", {term, both()}};
    return term;
  }

  Term both() {
    Term term = negation();
    while (take("and") || take("&&")) term = {"and", {term, negation()}};
    return term;
  }

  Term negation() { return take("not") || take("!") ? Term{"not", {negation()}} : comparison(); }
  Term comparison() { return chain({"<=", ">=", "==", "!=", "<", ">"}, &Descent::addition); }
  Term addition() { return chain({"+", "-"}, &Descent::multiplication); }
  Term multiplication() { return chain({"*", "/"}, &Descent::signed_power); }

  Term signed_power() {
    if (take("-")) return {"negate", {signed_power()}};
    Term base = atom();
    return take("^") ? Term{"^", {base, signed_power()}} : base;
  }

  Term atom() {
    if (take("(")) {
      Term inner = choice();
      expect(")");
      return inner;
    }
    Term term;
    std::size_t length = 0;
    if (rest_.find_first_of("0123456789.") == 0) {
      term.number = std::stod(rest_, &length);
    } else {
      while (in_name(rest_[length])) term.name += rest_[length++];
    }
    if (length == 0) fail();
    rest_.erase(0, length);
    if (take("(")) {
      term.arguments.push_back(choice());
      while (take(",")) term.arguments.push_back(choice());
      expect(")");
    }
    return term;
  }

  /// Operands joined by any of the signs, grouped to the left.
  Term chain(const std::vector<std::string>& signs, Term (Descent::*operand)()) {
    Term term = (this->*operand)();
    while (true) {
      const auto sign = std::ranges::find_if(signs, [&](const std::string& one) { return take(one); });
      if (sign == signs.end()) return term;
      term = {*sign, {term, (this->*operand)()}};
    }
  }

  bool take(const std::string& token) {
    skip_spaces();
    if (!rest_.starts_with(token) || (in_name(token.back()) && in_name(rest_[token.size()]))) return false;
    rest_.erase(0, token.size());
    return true;
  }

  void expect(const std::string& token) {
    if (!take(token)) fail();
  }

  void skip_spaces() { rest_.erase(0, rest_.find_first_not_of(" \t\n")); }
  [[noreturn]] void fail() const { throw std::invalid_argument("cannot parse from: " + rest_); }

  std::string rest_;
};

}  // namespace

bool Term::mentions(const std::string& value) const {
  return name == value ||
         std::ranges::any_of(arguments, [&](const Term& term) { return term.mentions(value); });
}

Term parse_formula(const std::string& text) { return Descent(text).whole(); }

}  // namespace indaba::reference
