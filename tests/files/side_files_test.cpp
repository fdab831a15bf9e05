// The files other than prices: actions, the risk-free index and tables of numbers.

#include <gmock/gmock.h>

#include "files/actions_file.hpp"
#include "files/cash_file.hpp"
#include "files/table.hpp"
#include "support/expect.hpp"
#include "support/files.hpp"

namespace indaba::files {
namespace {

using market::make_date;
using testing::ElementsAre;
using testing::HasSubstr;

using Causes = std::vector<std::pair<std::string, std::string>>;

template <class Read>
void expect_refusals(Read read, const Causes& files) {
  for (const auto& file : files)
    EXPECT_THAT(test::input_error_of([&] { read(file.first); }), HasSubstr(file.second));
}

std::vector<market::CorporateAction> actions_in(const std::string& text) {
  const test::TempDir folder;
  return read_actions({.actions = folder.write("SBK.JO.csv", text)}, {"NPN", "SBK"}).list;
}

TEST(ActionsFile, IsReadInEachUsualLayout) {
  for (const auto* text :
       {"date,symbol,split,dividend\n2018-03-16,SBK,10,\n2018-03-15,MTN,2,\n2018-03-19,SBK,,2.5\n",
        "Ticker;Ex-Date;Type;Value\nSBK.JO;19/03/2018;Cash dividend;2,5\nSBK.JO;16/03/2018;Split;10-for-1\n",
        "Date,Dividends,Stock Splits\n2018-03-15,0,0\n2018-03-16 "
        "00:00:00+02:00,0,20:2\n2018-03-19,2,0.0\n2018-03-19,0.5,0\n"}) {
    EXPECT_THAT(actions_in(text), ElementsAre(market::CorporateAction{make_date(2018, 3, 16), 1, 10, 0},
                                              market::CorporateAction{make_date(2018, 3, 19), 1, 1, 2.5}))
        << text;
  }
}

TEST(ActionsFile, RefusesWhatWouldBeMisread) {
  expect_refusals(actions_in,
                  {{"date,close\n2018-03-16,1\n", "needs a header such as"},
                   {"date,split\n2018-03-16,1:0\n", ":2: the split is \"1:0\""},
                   {"date,split\n2018-03-16,-2\n", ":2: the split is \"-2\""},
                   {"date,dividend\n2018-03-16,-1\n", ":2: the dividend is \"-1\", which is negative"},
                   {"date,split\n2018-03-16,2\n2018-03-16,2\n", ":3: SBK has this action twice"},
                   {"date,action,value\n2018-03-16,merger,2\n", ":2: \"merger\" is neither"}});
}

market::CashRate cash_in(const std::string& text) {
  const test::TempDir folder;
  return read_cash_rate({.riskfree = {folder.write("cash.csv", text)}});
}

TEST(CashFile, IsReadInEachUsualLayout) {
  for (const auto* text :
       {"date,level\n2018-03-15,100\n2018-03-19,100.5\n", "20180315,100\n20180319,100.5\n",
        "STeFI Composite\n\nDatum;STFIND\n19.03.2018;100,5\n16.03.2018;#N/A\n15.03.2018;100\n",
        "Date,Open,Close\n15-Mar-18,1,100\n19-Mar-18,1,100.5\n"}) {
    const auto cash = cash_in(text);
    EXPECT_EQ(cash.level_on(make_date(2018, 3, 18)), 100) << text;
    EXPECT_EQ(cash.level_on(make_date(2018, 3, 19)), 100.5) << text;
  }
}

TEST(CashFile, TakesHighInterestAndInterestThatIsCreditedMonthly) {
  for (const auto* text : {"date,level\n2018-01-15,100\n2018-02-15,100.5\n2018-03-15,104.5\n",
                           "date,level\n2018-01-15,1\n2018-02-14,1\n2018-02-15,1.018\n2018-03-15,1.036\n"}) {
    EXPECT_NO_THROW(cash_in(text)) << text;
  }
}

TEST(CashFile, RefusesWhatWouldBeMisread) {
  expect_refusals(
      cash_in, {{"date,rate\n2018-03-15,7\n", "holds rates"},
                {"date,tbill\n2018-03-15,7.25\n2018-03-16,7\n", ":3: the level falls from 7.25 to 7"},
                {"Date,Value\n2008-01-04,7.1\n2009-02-02,7.2\n2009-12-01,7.25\n2010-02-01,7.5\n",
                 ":5: the level rises from 7.25 to 7.5 in 62 days"},
                {"date,level\n2018-03-15,100\n2018-03-19,110\n", ":3: the level rises from 100 to 110"},
                {"date,level\n2018-03-15,0\n", ":2: the level is \"0\", which is not positive"},
                {"date,level\n2018-03-15,1\n2018-03-14,1\n2018-03-16,1\n", ":3: 2018-03-14 is out of order"},
                {"date,level\n2018-03-15,1\n2018-03-15,2\n", ":3: conflicting duplicates"},
                {"date,level\n01/02/2018,1\n01/04/2018,2\n", "set data.date_order"},
                {"level\n100\n", "needs a column of dates"},
                {"date,a,b\n2018-03-15,1,2\n", "needs one column of numbers"}});
}

Table table_in(const std::string& text) {
  const test::TempDir folder;
  return read_table(folder.write("table.csv", text), {});
}

TEST(Tables, OneColumnIsReadInEachUsualLayout) {
  for (const auto* text :
       {"pnl\n0.5\n-0.25\n2\n", "0.5\n-2.5e-1\n2\n", "Daily profit and loss\n\npnl\n0,5\n-0,25\n2\n",
        "pnl\n50%\n(25%)\n200%\n", ",pnl\n0,0.5\n1,-0.25\n2,2\n",
        "date;pnl;note\n03/03/2018;2;a\n02/03/2018;-0,25;\n01/03/2018;0,5;b\nTotal;2,25;\n",
        "time,step,pnl\n2018-03-16 17:00,a,0.5\n2018-03-16 17:00,b,-0.25\n2018-03-19 09:15,c,2\n"}) {
    const Table table = table_in(text);
    ASSERT_EQ(table.columns.size(), 1) << text;
    EXPECT_THAT(table.columns[0].values, ElementsAre(0.5, -0.25, 2)) << text;
  }
}

TEST(Tables, ColumnsKeepTheirNamesEvenIfThoseAreNumbers) {
  const Table named = table_in("Date,Trial A,kind,b\n2018-03-15,1.5,x,2\n");
  EXPECT_THAT(named.set_aside, ElementsAre("Date", "kind"));
  EXPECT_EQ(named.columns.at(0).name, "Trial A");
  for (const std::string header : {"0,1,2", "4,10,16", "r1,r2,r3"}) {
    EXPECT_THAT(table_in(header + "\n0.5,0.25,0.125\n").columns.at(2).values, ElementsAre(0.125)) << header;
  }
  EXPECT_THAT(table_in("0,0,0\n0.5,0.25,0.125\n").columns.at(2).values, ElementsAre(0, 0.125));
}

TEST(Tables, EachRowIsAPeriodInOrder) {
  const std::string start = "date,a\n2018-03-14,0.5\n2018-03-15,2\n";
  expect_refusals(table_in, {{start + "2018-03-16,3\nmean,2\n", ":5: \"mean\" is not a date"},
                             {start + "2018-03-16,3\n,2\n", ":5: \"\" is not a date"},
                             {start + "2018-03-14,3\n2018-03-15,4\n", ":4: \"2018-03-14\" is out of order"}});
  // Only months first makes these rise, and the clock goes back in the others.
  for (const auto* rows : {"01/02/2018,5\n01/03/2018,2\n02/01/2018,3\n",
                           "2018-11-03 23:30,5\n2018-11-04 01:30,2\n2018-11-04 01:00,3\n"}) {
    EXPECT_THAT(table_in(std::string{"date,a\n"} + rows).columns.at(0).values, ElementsAre(5, 2, 3)) << rows;
  }
}

TEST(Tables, DatesThatAreNotTheRowsOwnMayBeInAnyOrder) {
  for (const auto* text :
       {"entry,exit,a\n2018-03-02,2018-03-14,5\n2018-03-01,2018-03-15,2\n2018-03-05,2018-03-16,3\n",
        "entry,exit,a\n2018-03-05,2018-03-16,3\n2018-03-01,2018-03-15,2\n2018-03-02,2018-03-14,5\n",
        "date,a\n2018-03-14,5\n,2\n2018-03-15,3\n"}) {
    EXPECT_THAT(table_in(text).columns.at(0).values, ElementsAre(5, 2, 3)) << text;
  }
}

TEST(Tables, ABadCellIsNamedByItsLine) {
  expect_refusals(table_in,
                  {{"a,b\n1.5,2\n2.5,x\n3.5,4\n", ":3: column \"b\" is \"x\", which is not a finite number"},
                   {"a,b\n1.5,\n2.5,3\n3.5,4\n", ":2: column \"b\" is empty"},
                   {"a,b\n1.5,2\n2.5\n3.5,4\n", ":3: expected 2 columns"},
                   {"pnl\nNaN\n1.5\n", ":2: column \"pnl\" is \"NaN\""},
                   {"pnl\ninf\n1.5\n", ":2: column \"pnl\" is \"inf\""},
                   {"pnl\n#DIV/0!\n1.5\n", ":2: column \"pnl\" is \"#DIV/0!\""},
                   {"pnl\n", "has no rows of numbers"}});
}

}  // namespace
}  // namespace indaba::files
