// What the columns are, and which stock a file holds.

#include <gmock/gmock.h>

#include "reading.hpp"
#include "support/expect.hpp"

namespace indaba::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

constexpr const char* kRow = "2024-03-11,AAA,100,102,99,101,5000\n";

TEST(Columns, VendorsNamesAreKnown) {
  for (const auto* text :
       {"PERMNO,date,TICKER,BIDLO,ASKHI,PRC,VOL,OPENPRC\n10001,2024-03-11,AAA,99,102,101,5000,100\n",
        "PERMNO,date,TICKER,BIDLO,ASKHI,PRC,VOL,OPENPRC\n1,20240311,AAA,-99,-102,-101,5000,100\n1,20240312,"
        "AAA,0,0,0,-99,\n",
        "SYMBOL,SERIES,OPEN,HIGH,LOW,CLOSE,TOTTRDQTY,TIMESTAMP\nAAA,EQ,100,102,99,101,5000,11-MAR-2024\n"
        "AAA,N1,10,11,10,11,20,11-MAR-2024\n",
        "ticker,volume,open,close,high,low,window_start,transactions\nAAA,5000,100,101,102,99,"
        "1710129600000000000,40\n",
        "tic,datadate,prcod,prchd,prcld,prccd,cshtrd\nAAA,20240311,100,102,99,101,5000\n",
        "Datum;Eröffnung;Hoch;Tief;Schluss;Volumen\n2024-03-11;100;102;99;101;5000\n"}) {
    EXPECT_EQ(import_text(text, {}, "AAA.csv").rows, kRow) << text;
  }
  EXPECT_EQ(
      import_text("Date,VALUE,VOLUME\n2024-03-11 10:00:00.026,186.1,100\n2024-03-11 10:00:00.031,186.2,100\n")
          .rows,
      "2024-03-11T12:05:00+02:00,NPN,186.1,186.2,186.1,186.2,200\n");
}

TEST(Columns, NamedForCompaniesAreStocksOnlyIfTheyLookLikeCloses) {
  EXPECT_THAT(
      import_text(
          "Date,Naspers,Sasol Ltd,Remark\n2024-03-11,100,200,quiet\n2024-03-12,101,201,\nTotal,201,401,\n")
          .rows,
      StartsWith("2024-03-11,NASPERS,100,100,100,100,\n2024-03-11,SASOL LTD,200,"));
  for (const auto* text : {"Date,Inizio,Finale\n2024-03-11,100,101\n2024-03-12,101,102\n",
                           "Date,Prezzo,Scambi\n2024-03-11,100,5000\n2024-03-12,101,900\n",
                           "Date,Bid price,Naspers\n2024-03-11,100,200\n2024-03-12,101,201\n"}) {
    EXPECT_THAT(import_text(text).rows, HasSubstr("no column is named as the close")) << text;
  }
  EXPECT_THAT(import_text("Date,PRC,AAPL\n2024-03-11,1,2\n").rows, HasSubstr(",PRC,1,"));
}

TEST(Columns, MayBeGivenByNameOrNumber) {
  const std::string rows = "5000,101,AAA,99,102,100,2024-03-11,7\n";
  const std::string text = "A title\nN,Fin,Who,Bas,Haut,Ini,Jour,Close\n" + rows;
  EXPECT_EQ(
      import_text(text, {"data.columns=volume=N,close=fin,symbol=Who,low=Bas,high=Haut,open=Ini,date=Jour"})
          .rows,
      kRow);
  for (const auto& saved : {text, rows})
    EXPECT_EQ(import_text(saved, {"data.columns=volume,close,symbol,low,high,open,date,ignore"}).rows, kRow);
  EXPECT_EQ(import_text(rows, {"data.columns.close=2", "data.columns.date=7"}).rows,
            "2024-03-11,NPN,101,101,101,101,\n");
  EXPECT_EQ(
      import_text("Date,Naspers,Price of gold\n2024-03-11,100,7\n", {"data.columns.NPN=Naspers"}, "x.csv")
          .rows,
      "2024-03-11,NPN,100,100,100,100,\n");
}

TEST(Columns, MayBeGivenAsATableThatIsStoredWithTheRun) {
  const TempDir folder;
  const auto config = config::load(
      folder.write("c.toml", "[data.columns]\nclose = 'Fin'\nvolume = 3\nignore = ['a', 'b']\n"));
  EXPECT_EQ(config::flatten(config::from_json(config::to_json(config), "")).at("data.columns"),
            R"(["close=Fin","volume=3","ignore=a","ignore=b"])");
  EXPECT_THAT(input_error_of([] { config::load({}, {"data.columns.clsoe=X"}); }),
              HasSubstr("it takes date, time"));
}

TEST(Columns, EveryMessageAboutAMissingOneNamesTheKey) {
  for (const auto* text :
       {"Dear all\nSee you soon\n", "date,open,high,low\n2018-03-15,1,1,1\n", "symbol,close\nNPN,1\n",
        "date,close,close\n2018-03-15,1,2\n", "2018-03-15,31,30,32,29,5\n", "Time,Price\n10:00:05,1\n"}) {
    EXPECT_THAT(import_text(text).rows, HasSubstr("data.columns")) << text;
  }
  EXPECT_THAT(import_text("date,close,N\n2018-03-15,1,5\n").summary, HasSubstr("data.columns"));
  EXPECT_THAT(import_text("date,close,N\n2018-03-15,1,5\n", {"data.columns.volume=M"}).rows,
              HasSubstr(":1: data.columns gives the volume as \"M\", but the header is"));
}

TEST(FileNames, GiveTheSymbolAndSayWhich) {
  const std::vector<std::pair<std::string, std::string>> names{
      {"BATS_SPY, 1D.csv", "SPY"},
      {"BRK_A.csv", "BRK_A"},
      {"NPN_D.csv", "NPN"},
      {"JSE_DLY_NPN, 1D (2).csv", "NPN"},
      {"NYSE_BRK.B, 1D.csv", "BRK.B"},
      {"TSE_7203, 1D.csv", "7203"},
      {"LSE_VOD.csv", "VOD"},
      {"BATS_DLY_SPY_2024.csv", "SPY"},
      {"AMEX:SPY.csv", "SPY"},
      {"WIKI-AAPL.csv", "AAPL"},
      {"STOCK_US_XNAS_AAPL.csv", "AAPL"},
      {"ASX Limited.csv", "ASX"},
      {"ASX_daily.csv", "ASX"},
      {"Download Data - STOCK_ZA_XJSE_NPN (1).csv", "NPN"},
      {"Download Data - FUND_US_ARCX_SPY.csv", "SPY"},
      {"Anglo American Platinum Stock Price History.csv", "ANGLO AMERICAN PLATINUM"},
      {"Nestle\u0301.csv", "NESTL\u00c9"}};
  for (const auto& [name, symbol] : names) {
    const auto imported = import_text("date,close\n2024-03-11,1\n", {}, name);
    EXPECT_EQ(imported.rows, "2024-03-11," + symbol + ",1,1,1,1,\n");
    EXPECT_THAT(imported.summary, HasSubstr("the symbol is " + symbol + ", from the file's name"));
  }
  EXPECT_THAT(import_text("date,close\n2024-03-11,1\n", {"data.edition=1"}, names[0].first).rows,
              HasSubstr("BATS"));
}

TEST(FileNames, ThatCollideAreBothNamed) {
  const TempDir folder;
  folder.write("Anglo Gold.csv", "date,close\n2024-03-11,100\n");
  folder.write("Anglo Plat.csv", "date,close\n2024-03-12,101\n");
  const auto both =
      AllOf(HasSubstr("Anglo Gold.csv"), HasSubstr("Anglo Plat.csv"), HasSubstr("different stocks"));
  EXPECT_THAT(import_path(folder.path()).summary, both);
  folder.write("Anglo Plat.csv", "date,close\n2024-03-11,101\n");
  EXPECT_THAT(import_path(folder.path()).rows, both);
}

TEST(FileNames, GiveTheDateOfRowsThatHaveOnlyTimes) {
  const std::string text =
      "Time,Price,Volume,Value\n\"10:00:05\",\"1200\",\"1,001\",\"12,000\",\n10:01:07,1201,500,6005,\n";
  EXPECT_EQ(import_text(text, {}, "Course of Sales (AAA.JSE)_2024-03-11T18_00_00+02_00.csv").rows,
            "2024-03-11T10:05:00+02:00,AAA,1200,1201,1200,1201,1501\n");
  EXPECT_THAT(import_text(text, {"data.timezone=UTC"}, "AAA_20240311.csv").rows,
              StartsWith("2024-03-11T12:05"));
  EXPECT_THAT(import_text(text, {}, "AAA_20240311_20240312.csv").rows,
              HasSubstr(":2: the rows have times of day but no date"));
}

TEST(Symbols, AreOneStockInAnyUnicodeForm) {
  EXPECT_EQ(import_text("date,symbol,close\n2024-03-11,\u00c9A,1\n2024-03-12,e\u0301a,1\n",
                        {"universe.symbols=\u00e9a"})
                .rows,
            "2024-03-11,\u00c9A,1,1,1,1,\n2024-03-12,\u00c9A,1,1,1,1,\n");
}

}  // namespace
}  // namespace indaba::test
