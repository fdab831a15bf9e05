#include "config/config.hpp"

#include <gmock/gmock.h>

#include "support/expect.hpp"
#include "support/files.hpp"

namespace indaba::config {
namespace {

using test::input_error_of;
using testing::ElementsAre;
using testing::EndsWith;
using testing::HasSubstr;

std::string fault_in(const std::string& toml) {
  const test::TempDir folder;
  return input_error_of([&] { load(folder.write("case.toml", toml)); });
}

TEST(Config, PathsAreRelativeToTheFile) {
  const test::TempDir folder;
  const auto config =
      load(folder.write("study/case.toml", "[data]\nbars = '../bars.csv'\nfrom = 2018-03-16"));
  EXPECT_EQ(config.data.bars, folder / "bars.csv");
  EXPECT_EQ(config.data.from, market::make_date(2018, 3, 16));
}

TEST(Config, AnUnknownKeyNamesItsLineAndTheNearestKnownOne) {
  EXPECT_THAT(fault_in("[experts]\n\nshrinkge = 0.1"),
              EndsWith("case.toml:3: unknown key experts.shrinkge; did you mean experts.shrinkage?"));
  EXPECT_THAT(fault_in("[market]\nshrinkage = 0.1"), EndsWith("did you mean experts.shrinkage?"));
  EXPECT_THAT(fault_in("calendar = 'XNYS'"), EndsWith("did you mean market.calendar?"));
}

TEST(Config, RefusesValuesThatDoNotFit) {
  EXPECT_THAT(fault_in("[experts]\nshort = [0, 4]"),
              EndsWith(":2: experts.short must be from 1 to 5000, not 0"));
  EXPECT_THAT(fault_in("[experts]\nshort = [4, 4]"), EndsWith("experts.short lists 4 twice"));
  EXPECT_THAT(fault_in("[experts]\nshort = [4.5]"), EndsWith("must be a list of whole numbers"));
  EXPECT_THAT(fault_in("[experts]\nshrinkage = nan"), HasSubstr("must be from 0 to 1"));
  EXPECT_THAT(fault_in("[experts]\nrules = ['rsy']"), HasSubstr("cannot be \"rsy\"; it takes sma_cross,"));
  EXPECT_THAT(fault_in("[experts]\nrules = ['macd']\nlong = [2]"), HasSubstr("makes no expert"));
  EXPECT_THAT(fault_in("[clusters]\nall = ['A']"), HasSubstr("`all` always exists"));
  EXPECT_THAT(fault_in("[market\n"), HasSubstr("case.toml:1:"));
}

TEST(Config, OverridesNeedNoQuotes) {
  const auto config = load({}, {"market.calendar=XNYS", "experts.short=3,5", "universe.symbols=[NPN, SOL]",
                                "experts.rules=[\"rsi\"]", "data.to=2020-01-31", "experts.shrinkage=1"});
  EXPECT_EQ(config.market.calendar, "XNYS");
  EXPECT_THAT(config.model.experts.short_lookbacks, ElementsAre(3, 5));
  EXPECT_THAT(config.model.universe.symbols, ElementsAre("NPN", "SOL"));
  EXPECT_THAT(config.model.experts.rules, ElementsAre(model::Rule::rsi));
  EXPECT_EQ(config.model.experts.shrinkage, 1);
  EXPECT_THAT(input_error_of([] { load({}, {"universe.size"}); }), HasSubstr("expected table.key=value"));
}

TEST(Config, NamedClustersReplaceTheSectorsAndKeepTheirOrder) {
  const auto name = [](const char* text) { return testing::Field(&model::Cluster::name, text); };
  const test::TempDir folder;
  EXPECT_THAT(load().model.clusters, ElementsAre(name("resources"), name("financials"), name("industrials")));
  EXPECT_THAT(load(folder.write("a.toml", "[clusters]\nz = ['A']\nb = ['A']")).model.clusters,
              ElementsAre(name("z"), name("b")));
  EXPECT_THAT(load(folder.write("b.toml", "[clusters]")).model.clusters, testing::IsEmpty());
  EXPECT_THAT(load({}, {"clusters.gold=ANG,GFI"}).model.clusters, ElementsAre(name("gold")));
}

TEST(Config, SweepValuesAreCheckedAndFitForOverrides) {
  const test::TempDir folder;
  const auto config =
      load(folder.write("a.toml", "[sweep]\n'experts.short' = [[2, 3], [4]]\ndata.bars = ['x.csv']"));
  ASSERT_EQ(config.sweep.size(), 2);
  EXPECT_THAT(config.sweep[0].values, ElementsAre("[2, 3]", "[4]"));
  EXPECT_EQ(config.sweep[1].key, "data.bars");
  EXPECT_THAT(config.sweep[1].values, ElementsAre(folder / "x.csv"));
  EXPECT_THAT(fault_in("[sweep]\nexperts.shrinkage = [0.5, 2]"),
              HasSubstr(":2: experts.shrinkage must be from"));
}

TEST(Config, SurvivesJson) {
  const auto config =
      load({}, {"universe.liquidity_days=9", "experts.loading=inverse_volatility", "clusters.x=A"});
  const auto again = from_json(to_json(config), "run.json");
  EXPECT_EQ(flatten(again), flatten(config));
  EXPECT_EQ(flatten(again).at("universe.liquidity_days"), "9");
}

TEST(CalendarFile, ARenamedCopyOfTheJsesKeepsItsTransferTax) {
  const test::TempDir folder;
  std::string text = test::read_file(test::source_file("libs/config/data/XJSE.toml"));
  const auto copy = folder.write("mine.toml", text.replace(text.find("\"XJSE\""), 6, "'Mine'"));
  EXPECT_EQ(resolved(load({}, {"market.calendar=" + copy.string()})).account.transfer_tax_percent, 0.25);
}

TEST(CalendarFile, ReplacesTheBuiltInOnes) {
  const test::TempDir folder;
  const std::string hours =
      "version = 1\nname = 'X'\ntimezone = 'Europe/London'\nopen = 08:00:00\nclose = 16:30:00\n";
  const auto calendar = load_calendar({folder.write("x.toml", hours + "holidays = [2024-07-02]")});
  EXPECT_FALSE(calendar.is_trading_day(market::make_date(2024, 7, 2)));
  EXPECT_EQ(calendar.session_from(market::make_date(2024, 7, 2)).open,
            market::parse_time("2024-07-03T07:00:00Z"));

  const auto faulty = folder.write("y.toml", hours + "holidays = [{ month = 2, day = 30 }]");
  EXPECT_THAT(input_error_of([&] { load_calendar({faulty}); }),
              EndsWith("y.toml:6: day must be from 1 to 28"));
}

}  // namespace
}  // namespace indaba::config
