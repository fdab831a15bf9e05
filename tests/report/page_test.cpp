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

TEST(Terminal, SpellsOutControlCharacters) {
  analysis::Ranking ranking{.keys = {"universe.symbols"}, .dates = {market::make_date(2024, 1, 8)}};
  ranking.rows = {{.values = {"\x1b[2J"}}};
  EXPECT_THAT(text_of(ranking), HasSubstr("\\x1b[2J"));
}

}  // namespace
}  // namespace indaba::report
