#include "report/page.hpp"

#include <gmock/gmock.h>

#include "analysis/synthetic_run.hpp"
#include "report/terminal.hpp"

namespace indaba::report {
namespace {

using testing::HasSubstr;
using testing::Not;

TEST(Page, GivesReasonsAndNoNumbersForARunTooShortToTest) {
  auto run = test::synthetic_run({.days = 4, .intraday = false});
  run.steps.resize(1);
  const auto html = page(test::analyzed(run));
  EXPECT_THAT(html, HasSubstr("<h1>The strategy never traded"));
  EXPECT_THAT(html, HasSubstr("not testable: the series is constant"));
  EXPECT_THAT(html, HasSubstr("not testable: the run is too short"));
  for (const auto* word : {">nan", "-nan", " nan", ">inf", ":inf"}) EXPECT_THAT(html, Not(HasSubstr(word)));
}

TEST(Page, ListsTheRepairsAsText) {
  auto run = test::synthetic_run({.days = 10, .intraday = false});
  run.name = "<img>";
  run.data.repairs = {{{"duplicate", 1234}},
                      {{"duplicate", "<img>", "2024-01-09", "/data/<img>.csv:7", "<img>"}}};
  run.data.warnings.general = {"<img>"};
  const auto html = page(test::analyzed(run));
  EXPECT_THAT(html, HasSubstr("exact duplicates dropped</th><td>1234</td>"));
  EXPECT_THAT(html, HasSubstr("&#60;img&#62;.csv:7"));
  EXPECT_THAT(html, Not(HasSubstr("<img")));
}

TEST(Page, StaysUnderFiveMegabytesWithTheMostExpertsAndDays) {
  auto result = test::analyzed(test::synthetic_run({.days = 130, .intraday = false}), {.periods = 20});
  auto population = *result.population;
  population.experts.resize(analysis::Population::kMostExperts, population.experts.front());
  population.wealth = {population.experts.size(), analysis::Population::kMostDays};
  for (std::size_t expert = 0; expert < population.wealth.rows(); ++expert) {
    // Every step crosses the whole chart, which takes the most digits.
    for (std::size_t day = 0; day < population.wealth.columns(); ++day)
      population.wealth(expert, day) = day % 2 == 0 ? 0.5 : 2;
  }
  result.population = population;
  EXPECT_LT(page(result).size(), 3'000'000) << "which leaves room for a century of daily curves";
}

TEST(Page, ShowsTheOperatorsChangesAsTextAndMoneyWithItsUnit) {
  using Kind = store::Command::Kind;
  auto run = test::synthetic_run({.days = 10, .intraday = false});
  run.commands = {
      {.after_event = 5, .kind = Kind::transfer, .given_at = "noon", .amount = 2500},
      {.after_event = 9, .kind = Kind::change, .configuration = run.config, .differences = {"<img>"}}};
  test::book(run);
  const auto html = page(test::analyzed(run));
  for (const auto* part : {"2024-01-09</th><td>a deposit of 2,500 ZAc at noon", "<code>&#60;img&#62;</code>",
                           "Change of settings</li>", "Capital at the start</th><td>100,000,000 ZAc"}) {
    EXPECT_THAT(html, HasSubstr(part));
  }
}

TEST(Page, TradesTheUsersOwnRulesAloneAndKeepsThemAsText) {
  auto run = test::synthetic_run({.days = 30, .intraday = false});
  run.config.model.own_rules = {{.name = "<img>", .score = "-returns"}, {.name = "idle", .buy = "close < 0"}};
  test::book(run);
  const auto html = page(test::analyzed(run));
  for (const auto* part : {"&#60;img&#62; reversed", "idle <mark>never traded</mark>",
                           "<code>buy = close &#60; 0</code>", "Your rule idle never trades"}) {
    EXPECT_THAT(html, HasSubstr(part));
  }
  EXPECT_THAT(html, Not(HasSubstr("<img")));
}

TEST(SweepPage, MapsTwoAxesAndMarksWhatNeverTradedOrFailed) {
  analysis::Ranking ranking{.axes = {{"down", {"<img>", "b"}}, {"across", {"1", "2"}}},
                            .dates = {market::make_date(2024, 1, 8)}};
  ranking.rows = {{0, {"<img>", "1"}, {.sharpe = 2.0}},
                  {3, {"b", "2"}, {.sharpe = -1.0}},
                  {.trial = 1, .values = {"<img>", "2"}, .traded = false}};
  ranking.failures = {{2, {"b", "1"}, "<img>"}};
  const auto html = page(ranking);
  EXPECT_THAT(
      html,
      HasSubstr(
          R"html(&#60;img&#62;</th><td style="background:rgb(0 114 178/0.60)">2.00</td><td class="blank">never traded)html"));
  EXPECT_THAT(
      html,
      HasSubstr(
          R"html(b</th><td class="blank">failed</td><td style="background:rgb(213 94 0/0.30)">-1.00)html"));
  EXPECT_THAT(html, HasSubstr("<mark>never traded</mark>"));
  EXPECT_THAT(html, Not(HasSubstr("<img")));
}

TEST(Terminal, SpellsOutControlCharacters) {
  analysis::Ranking ranking{.axes = {{"universe.symbols"}}, .dates = {market::make_date(2024, 1, 8)}};
  ranking.rows = {{.values = {"\x1b[2J"}}};
  EXPECT_THAT(text_of(ranking), HasSubstr("\\x1b[2J"));
}

}  // namespace
}  // namespace indaba::report
