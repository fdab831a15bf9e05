#include "evaluating.hpp"
#include "formula/bounds.hpp"

namespace indaba::formula {
namespace {

std::string refusal(const std::string& text) {
  return refusal_of([&] { Graph({"news"}).add({text, "rules.mine.buy"}, {.n = 3}); });
}

std::string repeated(const std::string& text, std::size_t times) {
  std::string all;
  while (times-- > 0) all += text;
  return all;
}

}  // namespace

TEST(Mistakes, AMessageHasTheRuleTheCauseTheFormulaAndACaret) {
  EXPECT_EQ(refusal("open >\n\tclse"),
            "rules.mine.buy: unknown name `clse`; did you mean `close`?\n"
            "  | open >  clse\n"
            "  |         ^");
}

TEST(Mistakes, EachHasItsCauseAndPlace) {
  // The @ marks the place.
  const std::pair<std::string, const char*> cases[]{
      {"1 + @newz", "did you mean `news`?"},
      {"@vwap", "only if data.signals"},
      {"@stdev(close, 5)", "unknown function `stdev`; did you mean `stddev`?"},
      {"1 + @sma(close)", "sma has 1 here; write sma(x, d)"},
      {"@scale()", "scale(x) or scale(x, a)"},
      {"@close(1)", "a value, not a function"},
      {"2 * @rank", "write rank(x)"},
      {"sma(close, @2 * volume)", "must be constant"},
      {"delay(close, @-1)", "that would read the future"},
      {"delta(close, @n - 3.5)", "is -0.5 with n = 3; that would read the future"},
      {"delay(close, @0.9)", "at least 1"},
      {"stddev(close, @1)", "at least 2"},
      {"sum(close, @1 / 0)", "is undefined"},
      {"sum(close, @10001)", "the limit is 10000"},
      {"@adv99999999999999999999", "from 1 to 10000"},
      {"@adv0", "from 1 to 10000"},
      {"@n2", "no value"},
      {"@", "but the formula ends"},
      {"close +@", "expected a number, a name or (, but the formula ends"},
      {"(close@", "expected an operator or )"},
      {"close@)", "expected an operator"},
      {"sma(close @5)", "a comma"},
      {"min(1, @)", "expected a number"},
      {"close ? 1@", "the :"},
      {"close @= open", "write == to compare"},
      {"close *@* 2", "write ^"},
      {"close @& open", "`and`"},
      {"close@[1]", "delay(x, d)"},
      {"1 + @not close", "parentheses"},
      {"@and", "expected a number"},
      {"2@close", "expected an operator"},
      {"@1e999", "out of range"},
      {"1 @\u2212 close", "ASCII"},
  };
  for (auto [text, cause] : cases) {
    const std::size_t place = text.find('@');
    const std::string message = refusal(text.erase(place, 1));
    EXPECT_THAT(message, testing::HasSubstr(cause));
    EXPECT_THAT(message, testing::EndsWith("\n  | " + text + "\n  | " + std::string(place, ' ') + "^"));
  }
}

TEST(Mistakes, ALongFormulaIsShownAroundThePlaceAndAsText) {
  const std::string message = refusal(repeated("1 + ", 200) + "\x1b[2J" + repeated(" + 1", 200));
  const auto shown = message.substr(message.find("\n  | ") + 1);
  const auto caret = shown.substr(shown.find('\n') + 1);
  EXPECT_LT(shown.size(), 200);
  EXPECT_EQ(shown.substr(caret.find('^'), 7), "\\x1b[2J");
}

TEST(Mistakes, LimitsAreReachedAndThenRefused) {
  EXPECT_EQ(refusal("close" + repeated("+1", (kMaxLength - 5) / 2)), "accepted");
  EXPECT_THAT(refusal(repeated("1+", kMaxLength) + "1"), testing::HasSubstr("the limit is 10000 characters"));
  EXPECT_EQ(refusal(repeated("abs(", kMaxNesting) + "close" + repeated(")", kMaxNesting)), "accepted");
  for (const char* opening : {"(", "abs(", "-", "!", "2^", "1?", "1?1:"}) {
    EXPECT_THAT(refusal(repeated(opening, 2000) + "1"), testing::HasSubstr("the limit is 100 levels"))
        << opening;
  }
  Graph graph;
  for (int n = 9000; n < 9100; ++n) graph.add({"stddev(close, n)", ""}, {.n = n});
  EXPECT_THAT(refusal_of([&] { Evaluator(graph, 2000); }), testing::HasSubstr("MiB for 2000 stocks"));
}

}  // namespace indaba::formula
