#include "files/event_reader.hpp"

#include <gmock/gmock.h>

#include "files/symbols.hpp"
#include "reading.hpp"
#include "support/expect.hpp"

namespace indaba::files {
namespace {

using testing::AllOf;
using testing::Contains;
using testing::ElementsAre;
using testing::HasSubstr;

class ReadingEvents : public testing::Test {
 protected:
  ReadingEvents() {
    folder.write("bars.csv",
                 "time,symbol,open,high,low,close,volume\n"
                 "2018-03-15T09:15:00+02:00,SBK,20,20,20,20,1\n"
                 "2018-03-16T09:15:00+02:00,NPN,30,30,30,30,1\n"
                 "2018-03-16T17:00:00+02:00,NPN,31,31,31,31,1\n");
    folder.write("daily.csv",
                 "date,symbol,open,high,low,close,volume\n"
                 "2018-03-15,OLD,5,5,5,5,1\n2018-03-16,NPN,30,33,29,32,9\n2018-03-17,NPN,32,32,32,32,0\n");
  }

  std::string set(const std::string& key, const std::string& file) const {
    return key + "=" + (folder / file).string();
  }

  EventReader read(const test::Overrides& overrides) {
    const auto config = config::load({}, overrides);
    EventReader reader(config, test::calendar_of(config));
    events.clear();
    for (double progress = 0; reader.read(events); progress = reader.progress())
      EXPECT_GE(reader.progress(), progress);
    return reader;
  }

  std::string error_of(const test::Overrides& overrides) {
    return test::input_error_of([&] { read(overrides); });
  }

  const market::StreamStart& start() const { return std::get<market::StreamStart>(events.front()); }

  test::TempDir folder;
  std::string bars = set("data.bars", "bars.csv");
  std::string daily = set("data.daily", "daily.csv");
  std::vector<market::Event> events;
};

TEST_F(ReadingEvents, MergesBarsWithTheirOfficialDays) {
  EXPECT_EQ(read({bars, daily}).progress(), 1);
  EXPECT_EQ(start(), (market::StreamStart{{"NPN", "OLD", "SBK"}, true}));
  EXPECT_TRUE(std::holds_alternative<market::StreamEnd>(events.back()));
  EXPECT_EQ(std::get<market::Slice>(events.end()[-3]).stock_bars[0].bar.close, 31);
  EXPECT_EQ(std::get<market::DayClose>(events.end()[-2]).stock_bars[0].bar, (market::Bar{30, 33, 29, 32, 9}));
}

TEST_F(ReadingEvents, LeavesOutTheDaysAndStocksBeyondFromAndTo) {
  read({daily, "data.from=2018-03-16"});
  EXPECT_EQ(start(), (market::StreamStart{{"NPN"}, false}));
  read({bars, "data.to=2018-03-15"});
  EXPECT_THAT(start().symbols, ElementsAre("SBK"));
  EXPECT_THAT(error_of({daily, "data.from=2019-01-01"}),
              HasSubstr("no prices between data.from and data.to"));
}

TEST_F(ReadingEvents, HoldsOnlyTheGivenUniverseHoweverItIsSpelled) {
  read({bars, daily, R"(universe.symbols=["SBK.JO", "npn"])"});
  EXPECT_THAT(start().symbols, ElementsAre("NPN", "SBK"));
  EXPECT_EQ(error_of({bars, R"(universe.symbols=["NPN", "MTN"])"}),
            "universe.symbols: the data has no rows for MTN");
}

TEST_F(ReadingEvents, SaysWhenAFileIsGivenAsTheWrongKindOrNoneIs) {
  EXPECT_THAT(error_of({set("data.daily", "bars.csv")}), HasSubstr("give it as --bars"));
  EXPECT_THAT(error_of({set("data.bars", "daily.csv")}), HasSubstr("give it as --daily"));
  EXPECT_THAT(error_of({}), HasSubstr("give --bars or --daily"));
}

TEST_F(ReadingEvents, RecordsHashesAndRepairsForRunJson) {
  folder.write("cash.csv", "date,level\n2018-03-15,100\n");
  // The hashes are sha256sum's.
  EXPECT_THAT(read({daily, set("riskfree.file", "cash.csv")}).provenance_json(),
              AllOf(HasSubstr("40855fafccad2515185c66927ebc01669eea28b0376e4c3442992b4f1eaabc57"),
                    HasSubstr("6840decfa0036d504752ea8722d1fc2d2c2046c97390d43057305be608e55188"),
                    HasSubstr(R"("repairs":{"total":1,"counts":{"exchange_shut":1})"),
                    HasSubstr(R"("symbol":"NPN","time":"2018-03-17")"), HasSubstr("daily.csv:4")));
}

TEST_F(ReadingEvents, WarnsOnlyIfTheClustersMatchNoStock) {
  const auto warning = Contains(HasSubstr("the clusters match none of the stocks"));
  EXPECT_THAT(read({bars, R"(clusters.mines=["AGL"])"}).summary(), warning);
  EXPECT_THAT(read({bars, R"(clusters.banks=["SBKJ.J"])"}).summary(), testing::Not(warning));
}

TEST_F(ReadingEvents, NamesTheMembersOfTheUsersClustersThatAreNotInTheData) {
  EXPECT_THAT(read({bars, "clusters.banks=SBK,NEDD,SBKK"}).summary(),
              Contains("warning: members of clusters that are not in the data: NEDD, SBKK"));
  const auto none = testing::Not(Contains(HasSubstr("members of clusters")));
  EXPECT_THAT(read({bars}).summary(), none);
  EXPECT_THAT(read({bars, "clusters.two=SBK,NPN", "universe.symbols=SBK"}).summary(), none);
}

TEST_F(ReadingEvents, SaysThatStrangeStocksAreTakenForTheJses) {
  folder.write("daily.csv", "date,symbol,close\n2018-03-15,AAPL,5\n");
  const auto warning = Contains(HasSubstr("the JSE's hours, holidays and transfer tax"));
  EXPECT_THAT(read({daily}).summary(), warning);
  EXPECT_THAT(read({daily, "market.calendar=XJSE"}).summary(), testing::Not(warning));
  EXPECT_THAT(read({daily, "market.calendar=XNYS"}).summary(), testing::Not(warning));
  EXPECT_THAT(read({bars}).summary(), testing::Not(warning));
}

TEST_F(ReadingEvents, WarnsOfARankingWithoutVolumes) {
  folder.write("daily.csv", "date,symbol,close\n2018-03-15,A,5\n2018-03-15,B,5\n2018-03-15,C,5\n");
  const auto warning = Contains(HasSubstr("no volumes"));
  EXPECT_THAT(read({daily, "universe.size=2"}).summary(), Contains(HasSubstr("the first 2 in the alphabet")));
  EXPECT_THAT(read({bars, daily, "universe.size=2"}).summary(), Contains(HasSubstr("no volumes: A, B, C")));
  EXPECT_THAT(read({daily, "universe.size=3"}).summary(), testing::Not(warning));
  EXPECT_THAT(read({daily, "universe.size=2", "universe.symbols=A,B,C"}).summary(), testing::Not(warning));
}

TEST_F(ReadingEvents, WarnsOfARiskFreeFileThatEndsLongBeforeTheData) {
  const auto summary_with = [this](const std::string& date) {
    folder.write("cash.csv", "date,level\n" + date + ",100\n");
    return read({daily, set("riskfree.file", "cash.csv")}).summary();
  };
  EXPECT_THAT(summary_with("2015-01-30"),
              Contains(HasSubstr("riskfree.file ends on 2015-01-30 and the data on 2018-03-16")));
  EXPECT_THAT(summary_with("2018-02-01"), testing::Not(Contains(HasSubstr("riskfree.file"))));
}

TEST_F(ReadingEvents, NamesTheRowOfADividendAboveThePrice) {
  folder.write("actions.csv", "date,symbol,split,dividend\n2018-03-16,SBK,,15\n2018-03-16,SBK,2,\n");
  EXPECT_THAT(
      error_of({bars, set("data.actions", "actions.csv")}),
      HasSubstr("actions.csv:2: SBK 2018-03-16: the dividend of 15 is not below the last close, 10;"));
}

TEST_F(ReadingEvents, AnnouncesActionsAndWarnsOfAMisspeltOne) {
  folder.write("actions.csv", "date,symbol,split\n2018-03-16,SBK.JO,4\n2018-03-16,SKB,2\n");
  EXPECT_THAT(read({bars, set("data.actions", "actions.csv")}).summary(),
              Contains(HasSubstr("no prices: 1 (first SKB)")));
  const auto is_open = [](const market::Event& event) {
    return std::holds_alternative<market::DayOpen>(event);
  };
  EXPECT_THAT(std::get<market::DayOpen>(*std::find_if(events.rbegin(), events.rend(), is_open)).adjustments,
              ElementsAre(market::Adjustment{1, 4, 0, 0.25}));
}

TEST(PlainSymbols, ReplaceVendorsSpellingsInTheConfiguration) {
  const auto config = with_plain_symbols(config::load(
      {}, {R"(universe.symbols=["NPN.JO", "SBK", "npn"])", R"(clusters.banks=["SBK SJ Equity"])"}));
  EXPECT_THAT(config.model.universe.symbols, ElementsAre("NPN", "SBK"));
  EXPECT_THAT(config.model.clusters.at(0).symbols, ElementsAre("SBK"));
}

}  // namespace
}  // namespace indaba::files
