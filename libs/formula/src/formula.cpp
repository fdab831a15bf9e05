#include "formula/formula.hpp"

#include <algorithm>

#include <fmt/core.h>

#include "base/error.hpp"
#include "base/text.hpp"
#include "parser.hpp"
#include "vocabulary.hpp"

namespace indaba::formula {
namespace {

void check_call(const Formula& formula, const Term& call) {
  if (find_definition(call.word, call.arguments) != nullptr) return;
  if (const auto usage = usage_of(call.word); !usage.empty()) {
    formula.refuse(call.place, fmt::format("wrong number of arguments: {} has {} here; write {}", call.word,
                                           call.arguments, usage));
  }
  if (is_reserved(call.word)) {
    formula.refuse(call.place, fmt::format("`{}` is a value, not a function", call.word));
  }
  formula.refuse(call.place, fmt::format("unknown function `{}`; did you mean `{}`?", call.word,
                                         base::nearest(call.word, function_names())));
}

}  // namespace

Formula::Formula(std::string text, std::string origin) : text_(std::move(text)), origin_(std::move(origin)) {
  try {
    terms_ = parse(text_);
  } catch (const SyntaxError& error) {
    refuse(error.place, error.cause);
  }
  for (const Term& term : terms_) {
    if (term.kind == Term::Kind::call) check_call(*this, term);
  }
}

bool Formula::uses(std::string_view name) const {
  return std::ranges::any_of(
      terms_, [name](const Term& term) { return term.kind == Term::Kind::name && term.word == name; });
}

std::vector<std::string> Formula::outside_names() const {
  std::vector<std::string> names;
  for (const Term& term : terms_) {
    if (term.kind == Term::Kind::name && !is_reserved(term.word)) names.push_back(term.word);
  }
  return names;
}

void Formula::refuse(std::size_t place, std::string_view cause) const {
  constexpr std::size_t kShown = 100;
  const std::size_t first = text_.size() <= kShown ? 0 : place - std::min(place, kShown / 2);
  std::string shown = text_.substr(first, kShown);
  std::ranges::replace_if(shown, [](char letter) { return letter >= '\t' && letter <= '\r'; }, ' ');
  const std::string before = (first > 0 ? "..." : "") + base::printable(shown.substr(0, place - first));
  throw InputError(fmt::format("{0}{1}{2}{3}{4}{5}{6}{3}{7:>{8}}", origin_, origin_.empty() ? "" : ": ",
                               cause, base::kExcerptLine, before,
                               base::printable(shown.substr(place - first)),
                               first + kShown < text_.size() ? "..." : "", '^', before.size() + 1));
}

bool is_reserved(std::string_view name) {
  return std::ranges::count(value_names(), name) > 0 || adv_window(name) || name == "and" || name == "or" ||
         name == "not";
}

}  // namespace indaba::formula
