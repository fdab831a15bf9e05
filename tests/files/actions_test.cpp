// Splits, dividends, delistings and renames on their way from files into the stream.

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "files/actions_file.hpp"
#include "files/event_reader.hpp"
#include "files/members_file.hpp"
#include "files/symbols.hpp"
#include "reading.hpp"
#include "support/expect.hpp"

namespace indaba::files {
namespace {

using market::Adjustment;
using market::make_date;
using testing::AllOf;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

class ActionsInFiles : public testing::Test {
 protected:
  config::Config config_of(const std::string& daily, const std::string& actions,
                           const test::Overrides& overrides) {
    auto config = config::load({}, overrides);
    config.data.daily = folder.write("NPN.csv", daily);
    if (!actions.empty()) config.data.actions = folder.write("actions.csv", actions);
    return with_plain_symbols(config);
  }

  std::vector<Adjustment> read(const std::string& daily, const std::string& actions = "",
                               const test::Overrides& overrides = {}) {
    const auto config = config_of(daily, actions, overrides);
    EventReader reader(config, test::calendar_of(config));
    events.clear();
    while (reader.read(events)) continue;
    summary.clear();
    for (const auto& line : reader.summary()) summary += line + '\n';
    std::vector<Adjustment> all;
    for (const auto& event : events) {
      if (const auto* open = std::get_if<market::DayOpen>(&event))
        all.insert(all.end(), open->adjustments.begin(), open->adjustments.end());
    }
    return all;
  }

  std::string error_of(const std::string& actions, const test::Overrides& overrides = {}) {
    return test::input_error_of([&] { read(kFlat, actions, overrides); });
  }

  const std::vector<std::string>& symbols() const {
    return std::get<market::StreamStart>(events.front()).symbols;
  }

  /// From Monday 2018-03-05, a row a day.
  static std::string week(const std::string& header, const std::vector<std::string>& rows) {
    std::string text = header + '\n';
    int day = 5;
    for (const auto& row : rows) text += fmt::format("2018-03-{:02},{}\n", day++, row);
    return text;
  }

  static constexpr const char* kFlat = "date,close\n2018-03-05,100\n2018-03-06,100\n2018-03-07,100\n";
  test::TempDir folder;
  std::vector<market::Event> events;
  std::string summary;
};

TEST_F(ActionsInFiles, ARawFilesOwnColumnsAreAppliedOnceInEitherOrder) {
  const auto both = ElementsAre(Adjustment{0, 4, 0, 0.25}, Adjustment{0, 1, 1, 0.99});
  for (const auto* header :
       {"date,close,divCash,splitFactor", "date,4. close,7. dividend amount,8. split coefficient",
        "date,close,Ex-Dividend,Split Ratio"}) {
    const std::string raw = week(header, {"400,0,1", "100,0,4", "99,1,1"});
    EXPECT_THAT(read(raw), both) << header;
    EXPECT_THAT(summary, HasSubstr("the prices are raw"));
    EXPECT_THAT(read(raw, "date,symbol,split,dividend\n2018-03-06,NPN,4,\n2018-03-07,NPN,,1\n"), both);
  }
  EXPECT_THAT(read("date,close,dividend,split\n2018-03-07,99,1,\n2018-03-06,100,,4:1\n2018-03-05,400,,\n"),
              both);
  EXPECT_THAT(read(week("date,PRC,DIVAMT,FACPR", {"400,,", "-100,0,3", "99,1,0"})), both);
}

TEST_F(ActionsInFiles, AnAdjustedFilesOwnColumnsAreNotUnlessTheKeySaysSo) {
  const std::string adjusted = week("date,close,divCash,splitFactor", {"100,0,1", "100,0,4", "100,1,1"});
  EXPECT_THAT(read(adjusted), IsEmpty());
  EXPECT_THAT(summary, AllOf(HasSubstr("the prices are adjusted, so"), HasSubstr("data.prices"),
                             Not(HasSubstr("warning"))));
  EXPECT_THAT(read(adjusted, "", {"data.prices=split_adjusted"}), ElementsAre(Adjustment{0, 1, 1, 0.99}));
  EXPECT_THAT(read(adjusted, "date,symbol,dividend\n2018-03-07,NPN,1\n"), IsEmpty());
  EXPECT_THAT(summary, HasSubstr("not applied, since the prices are adjusted for them: 1"));
  EXPECT_THAT(read(week("date,close,dividend", {"100,0", "99,1"}), "", {"data.prices=adjusted"}), IsEmpty());
}

TEST_F(ActionsInFiles, YahoosCloseHoldsItsDividendsOnlyBesideAnAdjustedClose) {
  EXPECT_THAT(read(week("Date,Close,Dividends,Stock Splits", {"100,0,0", "100,1,0"})), IsEmpty());
  EXPECT_THAT(
      read(week("Date,Close,Adj Close,Dividends,Stock Splits", {"100,99,0,0", "100,99,0,4", "99,99,1,0"})),
      ElementsAre(Adjustment{0, 1, 1, 0.99}));
  EXPECT_THAT(summary, AllOf(HasSubstr("adjusted for splits alone"), Not(HasSubstr("warning"))));
}

TEST_F(ActionsInFiles, WithoutSplitsTheFallsOnExDatesTell) {
  EXPECT_THAT(read(week("date,close,dividend", {"100,", "101,", "100,", "100,10", "101,"})), IsEmpty());
  EXPECT_THAT(read(week("date,close,Dividends,Stock Splits", {"100,,", "101,,", "100,,", "90,10,", "91,,"})),
              ElementsAre(Adjustment{0, 1, 10, 0.9}));
}

TEST_F(ActionsInFiles, AYearsDividendOnEveryRowIsNotPaidEveryDay) {
  EXPECT_THAT(read(week("date,close,dividend", {"100,3", "101,3", "100,3", "99,3"})), IsEmpty());
  EXPECT_THAT(summary, HasSubstr("repeat from row to row"));
}

TEST_F(ActionsInFiles, TheAdjustedCloseIsOfferedAndScalesTheWholeBar) {
  const std::string text = week("Date,Open,High,Low,Close,Adj Close,Volume", {"80,120,40,100,50,7"});
  EXPECT_THAT(test::import_text(text).summary,
              AllOf(HasSubstr("dividends are left out"), HasSubstr("data.prices = \"adjusted\"")));
  const auto adjusted = test::import_text(text, {"data.prices=adjusted"});
  EXPECT_EQ(adjusted.rows, "2018-03-05,NPN,40,60,20,50,7\n");
  EXPECT_THAT(adjusted.summary, Not(HasSubstr("left out")));
  EXPECT_THAT(test::import_text(test::replaced(text, ",50,", ",100,")).summary, Not(HasSubstr("left out")));
  EXPECT_THAT(test::import_text(test::replaced(text, ",50,", ",-5,"), {"data.prices=adjusted"}).rows,
              HasSubstr(":2: the adjusted close is \"-5\""));
}

TEST_F(ActionsInFiles, TheFirstEditionKnowsNoneOfThis) {
  EXPECT_THAT(read(week("date,close,divCash,splitFactor", {"400,0,1", "100,1,4"}), "", {"data.edition=1"}),
              IsEmpty());
  EXPECT_THAT(read(kFlat, "date,symbol,split,DPS,amount\n2018-03-06,NPN,2,5,5\n", {"data.edition=1"}),
              ElementsAre(Adjustment{0, 2, 0, 0.5}));
}

TEST_F(ActionsInFiles, AColumnOfNumbersIsUnderstoodOrRefused) {
  const auto paid = ElementsAre(Adjustment{0, 1, 5, 0.95});
  for (const std::string name : {"Dividend (cents)", "Gross Dividend", "DPS"})
    EXPECT_THAT(read(kFlat, "date,symbol,split," + name + "\n2018-03-06,NPN,,5\nTotal,,,5\n"), paid) << name;
  for (const std::string cells :
       {"amount\n2018-03-06,NPN,,5", "terms\n2018-03-06,NPN,,2:1", "\n2018-03-06,NPN,,5"}) {
    EXPECT_THAT(error_of("date,symbol,split," + cells),
                testing::AnyOf(HasSubstr("is not understood; call it"), HasSubstr("expected 3 columns")));
  }
  const std::string text =
      "date,symbol,split,Payout,Tax,Pay date,Remark\n2018-03-06,NPN,,5,1,20180320,final\n";
  EXPECT_THAT(error_of(text),
              AllOf(HasSubstr(":2: the column \"Payout\" holds \"5\""), HasSubstr("data.columns")));
  EXPECT_THAT(read(kFlat, text, {"data.columns.dividend=Payout", "data.columns.ignore=Tax"}), paid);
}

TEST_F(ActionsInFiles, APercentageOrADividendInSharesIsRefused) {
  for (const auto* text :
       {"date,symbol,dividend\n2018-03-06,NPN,1.5%\n", "date,symbol,split\n2018-03-06,NPN,10 %\n",
        "date,symbol,Dividend (%)\n2018-03-06,NPN,1.5\n",
        "date,symbol,type,value\n2018-03-06,NPN,dividend,2%\n"}) {
    EXPECT_THAT(error_of(text), AllOf(HasSubstr(":2: "), HasSubstr("percentage"))) << text;
  }
  EXPECT_THAT(error_of("date,symbol,type,value\n2018-03-06,NPN,Stock dividend,0.05\n"),
              HasSubstr("is a split"));
}

TEST_F(ActionsInFiles, ADelistingIsReadInEachUsualLayout) {
  for (const auto* text : {"date,symbol,type,value\n2018-03-06,NPN,delist,0\n",
                           "date,symbol,split,dividend,type,price\n2018-03-06,NPN,,,Delisted,0\n",
                           "date,symbol,split,delist\n2018-03-06,NPN,,0\n"}) {
    EXPECT_THAT(read(kFlat, text), ElementsAre(Adjustment{0, 1, 0, 1, 0.0})) << text;
    EXPECT_THAT(summary, HasSubstr("rows from a stock's delisting on, in no bar: 2"));
  }
  EXPECT_THAT(read(kFlat, "date,symbol,type,value\n2018-03-06,NPN,delist,1\n"),
              ElementsAre(Adjustment{0, 1, 0, 1, 1.0}));
  EXPECT_THAT(error_of("date,symbol,type,value\n2018-03-06,NPN,delist,\n"), HasSubstr("price is missing"));
  EXPECT_THAT(error_of("date,symbol,type,value\n2018-03-06,NPN,delist,-1\n"), HasSubstr("negative"));
}

TEST_F(ActionsInFiles, ADelistingBeforeTheFirstPriceReadStillEndsTheStocksRows) {
  const std::string daily =
      "date,symbol,close\n2018-03-05,NPN,100\n2018-03-05,SBK,50\n2018-03-07,NPN,100\n2018-03-07,SBK,50\n";
  read(daily, "date,symbol,type,value\n2018-03-06,NPN,delist,0\n", {"data.from=2018-03-07"});
  EXPECT_THAT(summary, HasSubstr("rows from a stock's delisting on, in no bar: 1"));
  read(daily, "date,symbol,type,value\n2018-03-05,NPN,delist,0\n");
  EXPECT_THAT(summary, HasSubstr("rows from a stock's delisting on, in no bar: 2"));
}

constexpr const char* kChain =
    "date,symbol,type,value\n2018-03-07,VAL,rename,ZZZ.JO\n2018-03-06,AMS,rename,VAL\n2018-03-07,ZZZ,split,"
    "2\n";

TEST_F(ActionsInFiles, ARenamedStockHasOneHistoryAndTakesEachNewerSymbol) {
  read(week("date,symbol,close", {"AMS,100", "AMS,102", "AMS,52"}), "date,symbol,split\n2018-03-07,AMS,2\n");
  auto expected = events;
  std::get<market::DayOpen>(expected.at(3)).renamings = {{0, "VAL"}};
  std::get<market::DayOpen>(expected.at(5)).renamings = {{0, "ZZZ"}};
  const std::string renamed = week("date,symbol,close", {"AMS,100", "VAL,102", "ZZZ,52"});
  read(renamed, kChain);
  EXPECT_EQ(events, expected);
  EXPECT_THAT(summary, HasSubstr("VAL becomes ZZZ on 2018-03-07, and stays one stock"));
  read(renamed, kChain, {"universe.symbols=VAL,ZZZ"});
  EXPECT_THAT(symbols(), ElementsAre("VAL"));
  std::get<market::DayOpen>(expected[3]).renamings.clear();
  EXPECT_TRUE(std::equal(events.begin() + 1, events.end(), expected.begin() + 1, expected.end()));
  read(week("date,symbol,close", {"ZZZ,100", "ZZZ,102", "ZZZ,52"}), kChain);
  EXPECT_THAT(symbols(), ElementsAre("ZZZ")) << "the vendor has restated its history";
  read(renamed);
  EXPECT_THAT(symbols(), ElementsAre("AMS", "VAL", "ZZZ"));
}

TEST_F(ActionsInFiles, ClustersAndMembersKnowARenamedStockByAnyName) {
  const auto config = config_of(kFlat, kChain, {"clusters.mines=ZZZ"});
  EXPECT_THAT(config.model.clusters.at(0).symbols, testing::Contains("AMS"));
  EXPECT_THAT(read_members(folder.write("members.csv", "symbol,from,to\nVAL,2018-03-06,\n"), config.data),
              testing::Contains(market::Membership{"AMS", make_date(2018, 3, 6)}));
  EXPECT_EQ(read_renames(config.data).name_on("AMS", make_date(2018, 3, 6)), "VAL");
}

TEST_F(ActionsInFiles, MembersThatTheDataLacksUnderAnyNameAreNamed) {
  const auto members = folder.write("members.csv", "symbol,from,to\nVAL,,\nOLD,,\n");
  read(week("date,symbol,close", {"AMS,100"}), kChain, {"universe.members=" + members.string()});
  EXPECT_THAT(summary, HasSubstr("universe.members that are not in the data: OLD\n"));
}

TEST_F(ActionsInFiles, ASymbolMayPassFromOneStockToAnother) {
  read("date,symbol,close\n2018-03-05,A,10\n2018-03-05,C,50\n2018-03-06,A,51\n2018-03-06,B,11\n",
       "date,symbol,new_symbol\n2018-03-06,C,A\n2018-03-06,A,B\n");
  EXPECT_THAT(symbols(), ElementsAre("A", "C"));
  const auto& stock_bars = std::get<market::DayClose>(events.end()[-2]).stock_bars;
  EXPECT_EQ(stock_bars.at(0).bar.close, 11);
  EXPECT_EQ(stock_bars.at(1).bar.close, 51);
}

TEST_F(ActionsInFiles, RenamesThatContradictOneAnotherAreRefused) {
  const std::string start = "date,symbol,type,value\n2018-03-06,A,rename,B\n";
  EXPECT_THAT(error_of(start + "2018-03-07,A,rename,C\n"), HasSubstr(":3: A cannot become C on 2018-03-07"));
  EXPECT_THAT(error_of(start + "2018-03-07,C,rename,B\n"), HasSubstr("for a merger, delist one"));
  EXPECT_THAT(error_of(start + "2018-03-07,C,rename,c.jo\n"), HasSubstr("the same symbol"));
  EXPECT_THAT(error_of(start + "2018-03-07,C,rename,\n"), HasSubstr("the new symbol is missing"));
}

}  // namespace
}  // namespace indaba::files
