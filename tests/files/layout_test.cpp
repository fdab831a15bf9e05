// The same few prices, saved in every way that the reader recognises.

#include <gmock/gmock.h>

#include "reading.hpp"

namespace indaba::test {
namespace {

using testing::HasSubstr;

constexpr const char* kOneStock =
    "2018-03-15,NPN,3400.5,3450,3390,3410.25,5240000\n"
    "2018-03-16,NPN,3410,3420,3300,3333,1000\n";
constexpr const char* kTwoStocks =
    "2018-03-15,NPN,30,32,29,31,5\n"
    "2018-03-15,SBK,20,22,19,21,6\n"
    "2018-03-16,NPN,31,33,30,32,7\n"
    "2018-03-16,SBK,21,23,20,22,8\n";
constexpr const char* kTwoStocksCloses =
    "2018-03-15,NPN,31,31,31,31,\n"
    "2018-03-16,NPN,32,32,32,32,\n"
    "2018-03-16,SBK,22,22,22,22,\n";

std::string with_header(const std::string& rows) { return "date,symbol,open,high,low,close,volume\n" + rows; }

std::string widened(const std::string& text, std::size_t unit_bytes, bool big_endian) {
  std::string wide;
  for (const char letter : text) {
    wide.append(unit_bytes, '\0');
    wide[wide.size() - (big_endian ? 1 : unit_bytes)] = letter;
  }
  return wide;
}

TEST(Layouts, AnyEncodingSeparatorAndLineEndGivesTheSameRows) {
  const std::string clean = with_header(kOneStock);
  const std::string windows = replaced(clean, "\n", "\r\n");
  const std::string quoted = replaced(replaced('"' + clean, ",", "\",\""), "\n", "\"\n\"") + '"';
  for (const std::string& text :
       {clean,
        windows,
        quoted,
        replaced(clean, "\n", "\r"),
        clean.substr(0, clean.size() - 1),
        "\xef\xbb\xbf" + clean,
        "\xff\xfe" + widened(replaced(windows, ",", "\t"), 2, false),
        "\xfe\xff" + widened(clean, 2, true),
        widened(clean, 2, false),
        std::string("\xff\xfe\0\0", 4) + widened(clean, 4, false),
        gzipped(clean),
        gzipped(clean.substr(0, 50)) + gzipped(clean.substr(50)),
        replaced(clean, ",", ";"),
        replaced(clean, ",", "|"),
        replaced(clean, ",", "   "),
        replaced(clean, ",", " , "),
        replaced(replaced(clean, ",", ";"), ".", ","),
        "sep=~\n" + replaced(clean, ",", "~"),
        replaced(clean, "\n", ",\n"),
        replaced(clean, "\n", "\n\n,,,,,,\n \n"),
        "Prices, daily\nExported,2020-01-02\n\n" + clean + "Total,,,,,,5241000\nSource: a vendor\n",
        "# a remark\n" + clean,
        replaced(clean, "\n2018-03-16", "\n" + with_header("2018-03-16")),
        replaced(clean, "NPN", "npn sj equity")}) {
    EXPECT_EQ(import_text(text).rows, kOneStock) << text;
  }
}

TEST(Layouts, EachVendorsExportOfOneStockGivesTheSameRows) {
  const std::vector<std::pair<std::string, std::string>> exports{
      {"NPN.JO.csv",
       "Date,Open,High,Low,Adj Close,Close,Volume\n2018-03-14,null,null,null,null,null,null\n"
       "2018-03-15,3400.500000,3450.000000,3390.000000,1.5,3410.250000,5240000\n"
       "2018-03-16 00:00:00+02:00,3410,3420,3300,1.5,3333,1000\n"},
      {"NPNJ Historical Data.csv",
       "Date,Price,Open,High,Low,Vol.,Change %\n"
       R"("Mar 16, 2018","3,333","3,410","3,420","3,300","1.00K","-2.27%")"
       "\n"
       R"("Mar 15, 2018","3,410.25","3,400.5","3,450","3,390","5.24M","1%")"},
      {"Time Series (NPN.JSE)_2018-03-20T21_19_02+02_00.csv",
       "Date,Open,High,Low,Close,Volume,Value\n19-Mar-2018,0,0,0,3333,0,0,\n"
       "16-Mar-2018,3410,3420,3300,3333,1k,1b,\n15-Mar-2018,3400.5,3450,3390,3.41025k,5.24m,1b,\n"},
      {"HistoricalData_npn.csv",
       "Date,Close/Last,Volume,Open,High,Low\n03/16/2018,$3333,1000,$3410,$3420,$3300\n"
       "03/15/2018,$3410.25,5240000,$3400.50,$3450,$3390\n"},
      {"all.mst",
       "<TICKER>,<PER>,<DATE>,<TIME>,<OPEN>,<HIGH>,<LOW>,<CLOSE>,<VOL>\n"
       "NPN,D,20180315,000000,3400.5,3450,3390,3410.25,5240000\nNPN,D,20180316,000000,3410,3420,3300,3333,"
       "1000\n"},
      {"Book1.csv",
       "Security;NPN SJ Equity\nStart Date;2018/03/15\n;\nDates;PX_OPEN;PX_HIGH;PX_LOW;PX_LAST;PX_VOLUME\n"
       "2018/03/14;#N/A N/A;#N/A N/A;#N/A N/A;#N/A N/A;#N/A N/A\n"
       "2018/03/15;R3 400,50;R3 450,00;R3 390,00;R3 410,25;5 240 000\n2018/03/16;3410;3420;3300;3333;1 "
       "000\n"},
      {"download.csv",
       "Price,Close,High,Low,Open,Volume\nTicker,NPN.JO,NPN.JO,NPN.JO,NPN.JO,NPN.JO\nDate,,,,,\n"
       "2018-03-15,3410.25,3450,3390,3400.5,5240000\n2018-03-16,3333,3420,3300,3410,1000\n"},
      {"daily_NPN_2018.txt",
       "t,o,h,l,c,v\n1521064800000,3400.5,3450,3390,3410.25,5240000\n1521151200000,3410,3420,3300,3333,"
       "1000\n"},
      {"JSE_NPN (1).csv",
       "15/03/2018,3400.5,3450,3390,3410.25,5240000\n16/03/2018,3410,3420,3300,3333,1000\n"},
      {"NPN SJ Equity.csv",
       "2018-03-15,3400.5,3450,3390,3410.25,3000,5240000\n2018-03-16,3410,3420,3300,3333,2900,1000\n"},
      {"prices.csv", kOneStock}};
  for (const auto& [name, text] : exports) EXPECT_EQ(import_text(text, {}, name).rows, kOneStock) << name;
}

TEST(Layouts, StocksSideBySideGiveTheSameRowsInEitherOrder) {
  const std::string by_field =
      "2018-03-15,31,21,32,22,29,19,30,20,5,6\n2018-03-16,32,22,33,23,30,20,31,21,7,8\n";
  const std::string by_stock =
      "2018-03-15,30,32,29,31,5,20,22,19,21,6\n2018-03-16,31,33,30,32,7,21,23,20,22,8\n";
  const std::string symbols = "Ticker,NPN,SBK,NPN,SBK,NPN,SBK,NPN,SBK,NPN,SBK\n";
  const std::string fields = "Open,High,Low,Close,Volume,Open,High,Low,Close,Volume\n";
  const std::string joined_names =
      "Index,NPN.JO.Open,NPN.JO.High,NPN.JO.Low,NPN.JO.Close,NPN.JO.Volume,"
      "Open_SBK,High_SBK,Low_SBK,Close_SBK,Volume_SBK\n";
  const std::vector<std::string> layouts{
      "Price,Close,Close,High,High,Low,Low,Open,Open,Volume,Volume\n" + symbols + "Date,,,,,,,,,,\n" +
          by_field,
      ",Close,,High,,Low,,Open,,Volume,\n" + symbols + by_field,
      "Ticker,NPN,NPN,NPN,NPN,NPN,SBK,SBK,SBK,SBK,SBK\nPrice," + fields + "Date,,,,,,,,,,\n" + by_stock,
      ",NPN SJ Equity,,,,,SBK SJ Equity,,,,\nDates," + fields + by_stock, joined_names + by_stock};
  for (const auto& text : layouts) EXPECT_EQ(import_text(text).rows, kTwoStocks) << text;
}

TEST(Layouts, ClosesAloneAreNoFillersAndReadBackFromCanonicalCsv) {
  const std::string blocks =
      "NPN SJ Equity,,,SBK SJ Equity,\n"
      "Date,PX_LAST,,Date,PX_LAST\n"
      "2018-03-15,31,,2018-03-16,22\n"
      "2018-03-16,32,,,\n";
  for (const std::string& text : std::vector<std::string>{
           "Date,NPN.JO,SBK.JO\n2018-03-15,31,\n2018-03-16,32,22\n",
           "Close\nDate,npn,sbk\n2018-03-15,31,NaN\n2018-03-16,32,22\n", blocks,
           with_header(kTwoStocksCloses), with_header(replaced(kTwoStocksCloses, ",\n", ",0\n"))}) {
    EXPECT_EQ(import_text(text).rows, kTwoStocksCloses) << text;
  }
}

TEST(Layouts, StocksNamedLikeColumnsAreStillStocks) {
  EXPECT_EQ(import_text("Date,C,LOW,V\n2018-03-15,1,2,3\n").rows,
            "2018-03-15,C,1,1,1,1,\n2018-03-15,LOW,2,2,2,2,\n2018-03-15,V,3,3,3,3,\n");
}

TEST(Layouts, RowsMayBeNewestFirstOrSortedByStock) {
  const std::vector<std::string> rows{"2018-03-15,NPN,30,32,29,31,5\n", "2018-03-15,SBK,20,22,19,21,6\n",
                                      "2018-03-16,NPN,31,33,30,32,7\n", "2018-03-16,SBK,21,23,20,22,8\n"};
  const std::vector<std::pair<std::vector<int>, std::string>> orders{
      {{3, 2, 1, 0}, "rows are newest first"},
      {{1, 3, 0, 2}, "rows are sorted by stock\n"},
      {{2, 0, 3, 1}, "by stock, newest first"}};
  for (const auto& [order, note] : orders) {
    std::string text;
    for (const int row : order) text += rows[row];
    const auto imported = import_text(with_header(text));
    EXPECT_EQ(imported.rows, kTwoStocks);
    EXPECT_THAT(imported.summary, HasSubstr(note));
  }
}

TEST(Layouts, AFolderIsMergedAndSaysWhatItLeftOut) {
  const TempDir folder;
  folder.write("SBK.JO.CSV",
               "Date,Open,High,Low,Close,Volume\n2018-03-16,21,23,20,22,8\n2018-03-15,20,22,19,21,6\n");
  folder.write("NPN.csv.gz", gzipped("2018-03-15,30,32,29,31,5\n2018-03-16,31,33,30,32,7\n"));
  folder.write("NPN (1).csv", "2018-03-16,31,33,30,32,7\n");
  folder.write("OLD.csv", "Date,Open,High,Low,Close,Volume\n");
  for (const auto* name : {"README.txt", ".DS_Store", "chart.png"}) folder.write(name, "not prices");

  const auto imported = import_path(folder.path());
  EXPECT_EQ(imported.rows, kTwoStocks);
  EXPECT_THAT(imported.summary,
              testing::AllOf(HasSubstr("OLD.csv: has no rows"), HasSubstr("1 (first chart.png)"),
                             HasSubstr("exact duplicates dropped: 1")));
}

TEST(Layouts, LinesAndQuotedCellsMaySpanTheReadersChunks) {
  std::string text = "date,note,close\r\n";
  std::string expected;
  for (int day = 12; day <= 16; ++day) {
    const std::string date = "2018-03-" + std::to_string(day);
    text.append(date)
        .append(",\"")
        .append(40'001, 'x')
        .append("\r\n\"\",")
        .append(day, 'y')
        .append("\",7\r\n");
    expected += date + ",NPN,7,7,7,7,\n";
  }
  for (const auto& saved : {text, gzipped(text), widened(text, 2, false)})
    EXPECT_EQ(import_text(saved).rows, expected);
}

TEST(Layouts, ASymbolThatIsAFormulaIsWrittenAsTextAndReadsBack) {
  const std::string rows = "2018-03-15,'=A1,1,1,1,1,5\n";
  EXPECT_EQ(import_text(with_header(replaced(rows, "'", ""))).rows, rows);
  EXPECT_EQ(import_text(with_header(rows)).rows, rows);
}

TEST(Layouts, ABlankBesideASoundCloseIsARepair) {
  const std::string text = with_header("2018-03-15,NPN,#N/A,32,29,31,5\n2018-03-16,NPN,31,33,30,32,-\n");
  const auto imported = import_text(text);
  EXPECT_EQ(imported.rows, "2018-03-15,NPN,31,32,29,31,5\n2018-03-16,NPN,31,33,30,32,0\n");
  EXPECT_THAT(imported.summary, HasSubstr("filled in: 2"));
  EXPECT_EQ(import_text(replaced(text, "#N/A", "NaN")).rows, imported.rows);
  EXPECT_THAT(import_text(text, {"data.strict=true"}).rows,
              HasSubstr("NPN.csv:2: NPN 2018-03-15: the open is missing"));
}

}  // namespace
}  // namespace indaba::test
