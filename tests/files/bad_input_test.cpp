#include <gmock/gmock.h>

#include "files/limits.hpp"
#include "reading.hpp"

namespace indaba::test {
namespace {

using testing::HasSubstr;

using Refusals = std::vector<std::pair<std::string, std::string>>;

constexpr const char* kSoundStart = "date,symbol,open,high,low,close,volume\n2018-03-14,NPN,30,32,29,31,5\n";

TEST(BadInput, ABadRowIsNamedByItsLineAndCause) {
  const Refusals rows{{"2018-03-15,NPN,30,32,29,31", "expected 7 columns, but the row has 6"},
                      {"2018-03-15,NPN,30,5,32,29,31,5", "expected 7 columns, but the row has 8"},
                      {"2018-03-15", "expected 7 columns, but the row has 1"},
                      {"garbage", "expected 7 columns, but the row has 1"},
                      {"2018-03-15,NPN,30,32,29,3l,5", "close is \"3l\", which is not a finite number"},
                      {"2018-03-15,NPN,30,inf,29,31,5", "high is \"inf\", which is not a finite number"},
                      {"2018-03-15,NPN,30,32,29,NaN,5", "close is missing"},
                      {"2018-04,NPN,30,32,29,31,5", "\"2018-04\" has no day"},
                      {"2018-03-15,NPN,0,32,29,31,5", "open is \"0\", which is not positive"},
                      {"2018-03-15,NPN,30,32,-29,31,5", "low is \"-29\", which is not positive"},
                      {"2018-03-15,NPN,0,0,0,0,0", "close is \"0\", which is not positive"},
                      {"2018-03-15,NPN,30,32,29,1e300,5", "close is \"1e300\", which is beyond any real one"},
                      {"2018-03-15,NPN,30,32,29,31,-5", "volume is \"-5\", which is negative"},
                      {"2018-03-15,NPN,30,32,29,,5", "close is missing"},
                      {"2018-03-15,,30,32,29,31,5", "the symbol is missing"},
                      {"2018-03-15,N\x1bN,30,32,29,31,5", R"(the symbol "N\x1bN" has a control character)"},
                      {",NPN,30,32,29,31,5", "the date is missing"},
                      {"2018-02-30,NPN,30,32,29,31,5", "\"2018-02-30\" is not a date or time"},
                      {"2018-03-15,\"NPN,30,32,29,31,5", "a quotation mark is opened and never closed"},
                      {"2018-03-14,NPN,30,32,29,32,5", "NPN 2018-03-14: conflicting duplicates"}};
  for (const auto& [row, cause] : rows)
    EXPECT_THAT(import_text(kSoundStart + row).rows, HasSubstr("NPN.csv:3: " + cause));
}

TEST(BadInput, ABadFirstRowIsNotTakenForATitle) {
  const std::string sound = "2018-03-15,NPN,30,32,29,31,5\n2018-03-16,NPN,30,32,29,31,5\n";
  for (const std::string first : {"2018-03-xx,NPN,30,32,29,31,5\n", "garbage\n"}) {
    EXPECT_THAT(
        import_text(std::string{"date,symbol,open,high,low,close,volume\n"}.append(first).append(sound)).rows,
        HasSubstr("NPN.csv:2: "));
  }
  EXPECT_THAT(import_text("2018-03-xx,NPN,30,32,29,31,5\n" + sound).rows, HasSubstr("NPN.csv:1: "));
}

TEST(BadInput, TheRowThatBreaksTheOrderIsNamed) {
  EXPECT_THAT(
      import_text(std::string{kSoundStart} + "2018-03-16,NPN,1,1,1,1,1\n2018-03-15,NPN,1,1,1,1,1\n").rows,
      HasSubstr(":4: NPN at \"2018-03-15\" is out of order"));
  EXPECT_THAT(import_text(std::string{kSoundStart} +
                          "2018-03-14,SBK,1,1,1,1,1\n2018-03-16,NPN,1,1,1,1,1\n2018-03-15,SBK,1,1,1,1,1\n")
                  .rows,
              HasSubstr(":5: SBK at \"2018-03-15\" is out of order"));
}

TEST(BadInput, AFileOfSomethingElseIsNamedForWhatItIs) {
  const std::string packed = gzipped(kSoundStart);
  const Refusals files{{"PK\x03\x04 and so on", "is a workbook or a zip archive, but it is damaged"},
                       {"\xd0\xcf\x11\xe0\xa1\xb1", "save it as .xlsx or CSV"},
                       {"PAR1\x15\x04", "pandas.read_parquet(FILE).to_csv("},
                       {"[\n {\"close\": 1}]", "pandas.read_json(FILE).to_csv("},
                       {"\x89PNG\r\n\x1a\n\x01\x02\x03", "is a binary file; save it as CSV"},
                       {"<!DOCTYPE html>", "is a web page"},
                       {R"({"Note": "limit reached"})", "is JSON"},
                       {packed.substr(0, packed.size() - 9), "the gzip data is damaged or cut short"},
                       {std::string("\xff\xfe"
                                    "d\0a",
                                    5),
                        "cut short in the middle of a character"},
                       {"", "has no rows of data"},
                       {"date,symbol,close\n", "has no rows of data"},
                       {"Dear all\nSee you soon\n", "found no header with a date and a close"},
                       {"date,open,high,low\n2018-03-15,1,1,1\n", "no column is named as the close"},
                       {"Datum;Inizio;Fine\n2018-03-15;1;1\n", "no column is named as the close"},
                       {"symbol,close\nNPN,1\n", "no column holds dates or times"},
                       {"date,close,close\n2018-03-15,1,2\n", "no row of symbols tells them apart"},
                       {"2018-03-15,31,30,32,29,5\n", "there is no header, and the columns are not"},
                       {"2018-03-15,NPN,1\ndate,symbol,close\n", ":1: a row of data comes before the header"},
                       {"date,close\n2018-03-17,1\n", "no row of the data is usable"}};
  for (const auto& [content, cause] : files) EXPECT_THAT(import_text(content).rows, HasSubstr(cause));
}

TEST(BadInput, AMissingFileOrAFolderOfOldWorkbooksIsRefused) {
  const TempDir folder;
  EXPECT_THAT(import_path(folder / "absent.csv").rows, HasSubstr("absent.csv: cannot be opened"));
  EXPECT_THAT(import_path(folder.path()).rows, HasSubstr("holds no CSV or text files"));
  folder.write("NPN.csv", kSoundStart);
  folder.write("NPN.xls", "");
  EXPECT_EQ(import_path(folder.path()).rows, "2018-03-14,NPN,30,32,29,31,5\n");
  folder.write("SBK.xls", "");
  EXPECT_THAT(import_path(folder.path()).rows, HasSubstr("SBK.xls: is an .xls, .xlsb or .ods workbook"));
}

TEST(BadInput, EachLimitIsNamed) {
  const std::string start = kSoundStart;
  std::string many_stocks = start;
  for (std::size_t stock = 0; stock < files::kMaxStocks; ++stock) {
    many_stocks.append("2018-03-14,S").append(std::to_string(stock)).append(",1,1,1,1,1\n");
  }
  const Refusals files{
      {gzipped(start + std::string(files::kMaxLineBytes + 1, '1')),
       ":3: the line is longer than the limit of 4 MiB"},
      {start + std::string(files::kMaxColumns, ','), ":3: the row has more columns than the limit of 100000"},
      {start + "2018-03-15," + std::string(65, 'A') + ",1,1,1,1,1", "longer than the limit of 64 bytes"},
      {replaced(std::string(100, '\n'), "\n", "A title\n") + start,
       "within the first 100 rows, which is the limit"},
      {replaced(std::string(99, '\n'), "\n", "A, title\n") + start,
       "within the first 100 rows, which is the limit"},
      {many_stocks, ":10002: more stocks than the limit of 10000"}};
  for (const auto& [content, cause] : files) EXPECT_THAT(import_text(content).rows, HasSubstr(cause));
}

}  // namespace
}  // namespace indaba::test
