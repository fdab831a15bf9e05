#include "formula/rule_set.hpp"

#include <numeric>

#include "evaluating.hpp"

namespace indaba::formula {
namespace {

RuleSet compiled(const std::vector<OwnRule>& rules) {
  return {rules, std::vector{10, 4}, std::vector{6, 12}, {}};
}

std::vector<Lookbacks> lookbacks_of(const OwnRule& rule) {
  std::vector<Lookbacks> all;
  for (const auto& variant : compiled({rule}).variants) all.push_back(variant.lookbacks);
  return all;
}

int first_bar_of(const std::string& text) { return compiled({{.score = text}}).variants[0].first_bar; }

}  // namespace

TEST(RuleSet, ARuleHasAVariantForEachLookbackThatItUses) {
  using List = std::vector<Lookbacks>;
  EXPECT_EQ(lookbacks_of({.score = "close", .n = {1, 2}}), (List{{0, 0}}));
  EXPECT_EQ(lookbacks_of({.buy = "1", .sell = "sma(close, n)"}), (List{{4, 0}, {10, 0}}));
  EXPECT_EQ(lookbacks_of({.buy = "n", .sell = "n2"}), (List{{4, 6}, {4, 12}, {10, 12}}));
  EXPECT_EQ(lookbacks_of({.score = "n + n2", .n = {3, 8}, .n2 = {8, 21}}), (List{{3, 8}, {3, 21}, {8, 21}}));
  EXPECT_EQ(lookbacks_of({.score = "n2"}), (List{{0, 6}, {0, 12}}));
}

TEST(RuleSet, WhatRulesHaveInCommonIsComputedOnce) {
  const OwnRule first{.score = "rank(adv20 / delta(close, 2 * 3))"};
  const OwnRule same{.score = "RANK(sma(volume * close, 20.5) / (close - delay(close, 6)))"};
  const auto both = compiled({first, same});
  EXPECT_EQ(both.variants[0].score, both.variants[1].score);
  EXPECT_EQ(both.graph.nodes().size(), compiled({first}).graph.nodes().size());
}

TEST(RuleSet, KnowsTheFirstBarAtWhichAFormulaCanBeDefined) {
  EXPECT_EQ(first_bar_of("close"), 1);
  EXPECT_EQ(first_bar_of("stddev(returns, 20)"), 21);
  EXPECT_EQ(first_bar_of("crosses_above(ema(delay(close, 2), 5), 1)"), 8);
  EXPECT_EQ(first_bar_of("returns ? adv5 : adv50"), 5);
  EXPECT_EQ(first_bar_of("sum(close + log(0), 5)"), Graph::kNever);
}

TEST(RuleSet, RefusesRulesThatMakeNoSenseOrAreTooLarge) {
  const auto refusal = [](const std::vector<OwnRule>& rules) { return refusal_of([&] { compiled(rules); }); };
  using testing::HasSubstr;
  EXPECT_THAT(refusal({{.name = "a"}}), HasSubstr("rules.a has no formula"));
  EXPECT_THAT(refusal({{.name = "a", .buy = "1", .score = "1"}}), HasSubstr("rules.a has a score and also"));
  EXPECT_THAT(refusal({{.name = "a", .score = "n + n2", .n = {12}}}), HasSubstr("rules.a makes no expert"));
  EXPECT_THAT(refusal({{.name = "a", .sell = "sma(close, n - 4)"}}),
              HasSubstr("rules.a.sell: the window of sma is 0 with n = 4"));
  EXPECT_THAT(refusal(std::vector<OwnRule>(1001, {.score = "1"})), HasSubstr("the limit is 1000"));
  std::vector<int> many(10'000);
  std::iota(many.begin(), many.end(), 1);
  EXPECT_THAT(refusal({{.name = "a", .score = "n + n2", .n = many, .n2 = many}}), HasSubstr("500000 terms"));
}

}  // namespace indaba::formula
