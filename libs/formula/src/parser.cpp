#include "parser.hpp"

#include <algorithm>
#include <charconv>

#include <fmt/core.h>
#include <tao/pegtl.hpp>

#include "formula/bounds.hpp"

namespace indaba::formula {
namespace {

namespace peg = tao::pegtl;

/// The terms so far, and the calls whose arguments are still being read.
struct Parse {
  void open(std::string word, std::size_t arguments, const char* at) {
    pending.push_back({Term::Kind::call, std::move(word), 0, arguments, place_of(at)});
  }
  void close() {
    terms.push_back(std::move(pending.back()));
    pending.pop_back();
  }
  std::size_t place_of(const char* at) const { return static_cast<std::size_t>(at - text.data()); }

  std::string_view text;
  std::vector<Term> terms;
  std::vector<Term> pending;
  int nesting = 0;
};

std::string in_lower_case(std::string word) {
  for (char& letter : word) {
    if (letter >= 'A' && letter <= 'Z') letter = static_cast<char>(letter - 'A' + 'a');
  }
  return word;
}

/// What someone who is used to another language may have meant.
std::string_view advice_on(std::string_view before, std::string_view rest) {
  if (rest.starts_with("=>") || rest.starts_with("=<") || (rest.starts_with('>') && before.ends_with('<'))) {
    return "the comparisons are <, <=, >, >=, == and !=";
  }
  if (rest.starts_with('=')) return "write == to compare";
  if (rest.starts_with('*') && before.ends_with('*')) return "write ^ for a power";
  if (rest.starts_with('&')) return "write `and` or &&";
  if (rest.starts_with('|')) return "write `or` or ||";
  if (rest.starts_with('[')) return "write delay(x, d) for an earlier value";
  if (rest.starts_with('%')) return "write 0.05 for 5%";
  if (!rest.empty() && static_cast<unsigned char>(rest[0]) >= 0x80) {
    return "a formula takes ASCII alone, so type any pasted dash, quote or space again";
  }
  const bool negation = (rest.starts_with('!') && !rest.starts_with("!=")) ||
                        in_lower_case(std::string{rest.substr(0, 4)}) == "not ";
  return negation ? "put `not` and what it denies in parentheses" : "";
}

/// Ends the parse. The grammar never backtracks over a term, so this is where the formula went wrong.
template <const char* kWanted>
struct Expected : peg::success {
  template <peg::apply_mode, peg::rewind_mode, template <class...> class, template <class...> class,
            class Input>
  static bool match(Input& input, Parse& parse) {
    const std::size_t place = parse.place_of(input.current());
    const auto advice = advice_on(parse.text.substr(0, place), parse.text.substr(place));
    throw SyntaxError(place,
                      fmt::format("expected {}{}{}{}", kWanted, input.empty() ? ", but the formula ends" : "",
                                  advice.empty() ? "" : "; ", advice));
  }
};

/// Every cycle of the grammar passes through this, which bounds the stack.
template <class Rule>
struct Nested : peg::seq<Rule> {
  template <peg::apply_mode kApply, peg::rewind_mode kRewind, template <class...> class Action,
            template <class...> class Control, class Input>
  static bool match(Input& input, Parse& parse) {
    if (++parse.nesting > kMaxNesting) {
      throw SyntaxError(parse.place_of(input.current()),
                        fmt::format("this is nested too deeply; the limit is {} levels", kMaxNesting));
    }
    const bool matched = Control<Rule>::template match<kApply, kRewind, Action, Control>(input, parse);
    --parse.nesting;
    return matched;
  }
};

constexpr char kAValue[] = "a number, a name or (";
constexpr char kClosing[] = "an operator or )";
constexpr char kNextArgument[] = "an operator, a comma or )";
constexpr char kElse[] = "the : of `c ? a : b`";
constexpr char kAnOperator[] = "an operator";

// clang-format off
struct Blank : peg::star<peg::space> {};
template <char kSign> struct Mark : peg::seq<peg::one<kSign>, Blank> {};
template <char... kLetters> struct Keyword : peg::seq<peg::istring<kLetters...>, peg::not_at<peg::identifier_other>> {};
using Or = Keyword<'o', 'r'>;
using And = Keyword<'a', 'n', 'd'>;
using Not = Keyword<'n', 'o', 't'>;

/// Opens a call of so many arguments, which the enclosing Applied closes.
template <std::size_t kArguments, class... Spellings> struct Sign : peg::sor<Spellings...> {};
template <class Opening, class... Rest> struct Applied : peg::seq<Opening, Blank, Rest...> {};
template <class Operand, class... Spellings>
struct LeftToRight : peg::seq<Operand, peg::star<Applied<Sign<2, Spellings...>, Operand>>> {};

struct Expression;
struct Digits : peg::plus<peg::digit> {};
struct Number : peg::seq<peg::sor<peg::seq<Digits, peg::opt<peg::one<'.'>, peg::star<peg::digit>>>, peg::seq<peg::one<'.'>, Digits>>,
                         peg::opt<peg::one<'e', 'E'>, peg::opt<peg::one<'+', '-'>>, Digits>> {};
struct Word : peg::seq<peg::not_at<peg::sor<Or, And, Not>>, peg::identifier> {};
struct Name : Word {};
struct Function : peg::seq<Word, peg::at<Blank, peg::one<'('>>> {};
struct Argument : peg::seq<Nested<Expression>> {};
struct Arguments : peg::sor<Mark<')'>, peg::seq<peg::list<Argument, Mark<','>>, peg::sor<Mark<')'>, Expected<kNextArgument>>>> {};
struct Group : peg::seq<Mark<'('>, Nested<Expression>, peg::sor<Mark<')'>, Expected<kClosing>>> {};
struct Atom : peg::sor<peg::seq<Number, Blank>, Applied<Function, Mark<'('>, Arguments>, peg::seq<Name, Blank>, Group, Expected<kAValue>> {};

// Tightest first.
struct Signed;
struct Power : peg::seq<Atom, peg::opt<Applied<Sign<2, peg::one<'^'>>, Nested<Signed>>>> {};
struct Signed : peg::sor<Applied<Sign<1, peg::one<'-'>>, Nested<Signed>>, Power> {};
struct Product : LeftToRight<Signed, peg::one<'*', '/'>> {};
struct Sum : LeftToRight<Product, peg::one<'+', '-'>> {};
struct Comparison : LeftToRight<Sum, peg::seq<peg::one<'<', '>', '=', '!'>, peg::one<'='>>, peg::one<'<', '>'>> {};
struct Negation : peg::sor<Applied<Sign<1, Not, peg::one<'!'>>, Nested<Negation>>, Comparison> {};
struct Conjunction : LeftToRight<Negation, And, peg::two<'&'>> {};
struct Disjunction : LeftToRight<Conjunction, Or, peg::two<'|'>> {};
struct Choice : Applied<Sign<3, peg::one<'?'>>, Nested<Expression>, peg::sor<Mark<':'>, Expected<kElse>>, Nested<Expression>> {};
struct Expression : peg::seq<Disjunction, peg::opt<Choice>> {};
struct Whole : peg::seq<Blank, Expression, peg::sor<peg::eof, Expected<kAnOperator>>> {};
// clang-format on

template <class Rule>
struct Record : peg::nothing<Rule> {};

template <>
struct Record<Number> {
  template <class Match>
  static void apply(const Match& match, Parse& parse) {
    Term term{.kind = Term::Kind::number, .place = parse.place_of(match.begin())};
    if (std::from_chars(match.begin(), match.end(), term.number).ec != std::errc{}) {
      throw SyntaxError(term.place, "this number is out of range");
    }
    parse.terms.push_back(std::move(term));
  }
};

template <>
struct Record<Name> {
  template <class Match>
  static void apply(const Match& match, Parse& parse) {
    parse.terms.push_back(
        {Term::Kind::name, in_lower_case(match.string()), 0, 0, parse.place_of(match.begin())});
  }
};

template <>
struct Record<Function> {
  template <class Match>
  static void apply(const Match& match, Parse& parse) {
    parse.open(in_lower_case(match.string()), 0, match.begin());
  }
};

template <>
struct Record<Argument> {
  static void apply0(Parse& parse) { ++parse.pending.back().arguments; }
};

template <std::size_t kArguments, class... Spellings>
struct Record<Sign<kArguments, Spellings...>> {
  template <class Match>
  static void apply(const Match& match, Parse& parse) {
    parse.open(in_lower_case(match.string()), kArguments, match.begin());
  }
};

template <class... Parts>
struct Record<Applied<Parts...>> {
  static void apply0(Parse& parse) { parse.close(); }
};

template <>
struct Record<Choice> {
  static void apply0(Parse& parse) { parse.close(); }
};

}  // namespace

std::vector<Term> parse(std::string_view text) {
  if (text.size() > kMaxLength) {
    throw SyntaxError(kMaxLength, fmt::format("this is too long; the limit is {} characters", kMaxLength));
  }
  Parse state{.text = text};
  peg::memory_input<peg::tracking_mode::lazy> input(text.data(), text.size(), "");
  peg::parse<Whole, Record>(input, state);
  return std::move(state.terms);
}

}  // namespace indaba::formula
