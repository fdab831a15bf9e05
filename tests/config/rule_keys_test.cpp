#include <gmock/gmock.h>

#include "base/error.hpp"
#include "config/config.hpp"
#include "support/files.hpp"

namespace indaba::config {
namespace {

using OwnRules = std::vector<formula::OwnRule>;

Config with_rules(const std::string& toml, const std::vector<std::string>& overrides = {}) {
  const test::TempDir folder;
  return load(folder.write("case.toml", toml), overrides);
}

std::string fault_in_rules(const std::string& toml) {
  try {
    with_rules(toml);
  } catch (const InputError& error) {
    return error.what();
  }
  return "accepted";
}

TEST(RuleKeys, ComeFromTheFileAndFromOverridesInOrderOfName) {
  const auto config =
      with_rules("[experts]\nrules = []\n[rules.'z.1 <b>']\nbuy = 'sma(close, n) > 1'\nn = [20, 5]",
                 {"rules.a.score=min(n, n2) == 1", "rules.a.n2=7,90", "rules.z.1 <b>.n=3"});
  EXPECT_EQ(config.model.own_rules, (OwnRules{{.name = "a", .score = "min(n, n2) == 1", .n2 = {7, 90}},
                                              {.name = "z.1 <b>", .buy = "sma(close, n) > 1", .n = {3}}}));
  EXPECT_EQ(from_json(to_json(config), "run.json").model.own_rules, config.model.own_rules);
  EXPECT_EQ(flatten(config).at("rules.a.n2"), "[7,90]");
}

TEST(RuleKeys, CanBeSwept) {
  const auto config = with_rules(
      "[sweep]\nrules.a.n = [[2, 3], 4]\nrules.a.score = ['sum(low, n)', '-n']\n[rules.a]\nscore = 'n'");
  ASSERT_EQ(config.sweep.size(), 2);
  const auto trial = overridden(
      config, {"rules.a.n=" + config.sweep[0].values[0], "rules.a.score=" + config.sweep[1].values[0]});
  EXPECT_EQ(trial.model.own_rules, (OwnRules{{.name = "a", .score = "sum(low, n)", .n = {2, 3}}}));
}

TEST(RuleKeys, AMistakeNamesTheRule) {
  using testing::HasSubstr;
  EXPECT_THAT(fault_in_rules("[rules.a]\nscor = '1'"),
              HasSubstr("case.toml:2: rules.a.scor is an unknown key; did you mean score?"));
  EXPECT_THAT(fault_in_rules("[rules]\na = 'close'"), HasSubstr("rules.a must be a table"));
  EXPECT_THAT(fault_in_rules("[rules.a]"), HasSubstr("rules.a has no formula"));
  EXPECT_THAT(fault_in_rules("[rules.rsi]\nscore = '1'"), HasSubstr("rsi is built in"));
  EXPECT_THAT(fault_in_rules("[rules.\"a\\nb\"]\nscore = '1'"), HasSubstr("printable"));
  EXPECT_THAT(fault_in_rules("[rules.a]\nscore = 'n'\nn = [0]"), HasSubstr("rules.a.n must be from 1"));
  EXPECT_THAT(fault_in_rules("[rules.a]\nscore = 'news'"), HasSubstr("rules.a.score: unknown name `news`"));
  EXPECT_EQ(fault_in_rules("[data]\nsignals = 'news.csv'\n[rules.a]\nscore = 'news'"), "accepted");
}

}  // namespace
}  // namespace indaba::config
