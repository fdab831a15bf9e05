// Workbooks and zip archives. XlsxWriter saved several_sheets.xlsx, and openpyxl NPN_trades_1904.xlsx.

#include <gmock/gmock.h>
#include <zip.h>

#include "files/actions_file.hpp"
#include "files/table.hpp"
#include "reading.hpp"
#include "support/expect.hpp"

namespace indaba::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;

using Entries = std::vector<std::pair<std::string, std::string>>;

constexpr const char* kNpn = "2018-03-15,NPN,3400.5,3450,3390,3410.125,5240000\n";

std::filesystem::path workbook(const std::string& name) {
  return source_file("tests/data/workbooks/" + name);
}

std::string zipped(const Entries& entries) {
  const TempDir folder;
  zip_t* archive = zip_open((folder / "a.zip").c_str(), ZIP_CREATE, nullptr);
  for (const auto& [name, bytes] : entries)
    zip_file_add(archive, name.c_str(), zip_source_buffer(archive, bytes.data(), bytes.size(), 0), 0);
  zip_close(archive);
  return read_file(folder / "a.zip");
}

std::string workbook_with(const std::string& rows, const std::string& prologue = "",
                          const std::string& merges = "") {
  return zipped(
      {{"xl/workbook.xml", R"(<workbook><sheet name="Sheet1" r:id="a"/></workbook>)"},
       {"xl/_rels/workbook.xml.rels", R"(<r><Relationship Id="a" Type="x/worksheet" Target="/s.xml"/></r>)"},
       {"s.xml",
        prologue + "<x:worksheet><x:sheetData>" + rows + "</x:sheetData>" + merges + "</x:worksheet>"}});
}

TEST(Workbooks, EachSheetOfPricesIsAStockAndTheOthersAreNamed) {
  const auto imported = import_path(workbook("several_sheets.xlsx"), {"data.decimal=comma"});
  EXPECT_EQ(imported.rows,
            std::string{kNpn} +
                "2018-03-15,SBK,6801,6900,6780,6820.25,5240000\n"
                "2018-03-16,NPN,3410,3420,3300,3333,0\n2018-03-16,SBK,6820,6840,6600,6666,0\n");
  EXPECT_THAT(imported.summary,
              AllOf(HasSubstr("#Cover"), HasSubstr("#Yields"), HasSubstr("hidden sheet \"OLD\"")));
}

TEST(Workbooks, OneSheetMayBeNamedAndItsRowsKeepTheirNumbers) {
  EXPECT_THAT(import_path(workbook("several_sheets.xlsx#old")).rows, testing::StartsWith("2018-03-15,OLD,"));
  EXPECT_THAT(import_path(workbook("several_sheets.xlsx#NPN"), {"data.strict=true"}).rows,
              HasSubstr("several_sheets.xlsx#NPN:5: NPN 2018-03-16: the volume is missing"));
  EXPECT_THAT(import_path(workbook("several_sheets.xlsx#MTN")).rows,
              HasSubstr("has no sheet \"MTN\"; those with cells are \"Cover\""));
  EXPECT_THAT(input_error_of([] { files::read_table(workbook("several_sheets.xlsx"), {}); }),
              HasSubstr("name the sheet"));
}

TEST(Workbooks, ACellThatIsFormattedAsAPercentageIsOne) {
  EXPECT_THAT(
      input_error_of([] { files::read_actions({.actions = workbook("several_sheets.xlsx")}, {"NPN"}); }),
      HasSubstr("#Yields:2: \"1.5%\" is a percentage"));
}

TEST(Workbooks, DatesMayCountFrom1904AndTimesHaveCellsOfTheirOwn) {
  EXPECT_EQ(import_path(workbook("NPN_trades_1904.xlsx")).rows,
            "2018-03-16T09:05:00+02:00,NPN,100.25,100.25,100.25,100.25,7\n2018-03-16T09:10:00+02:00,NPN,101,"
            "101,101,101,3\n");
}

TEST(Workbooks, CellsMayBeMergedAsPandasSavesThem) {
  const auto rows_of = [](const std::vector<std::vector<std::string>>& rows) {
    std::string xml;
    for (const auto& row : rows) {
      xml += "<row>";
      for (const auto& cell : row) xml += R"(<c t="str"><v>)" + cell + "</v></c>";
      xml += "</row>";
    }
    return xml;
  };
  const std::string expected =
      "2018-03-15,NPN,7,7,7,7,1\n2018-03-15,SBK,5,5,5,5,2\n2018-03-16,NPN,8,8,8,8,3\n2018-03-16,SBK,6,6,6,6,"
      "4\n";
  const std::string across = rows_of({{"Price", "Close", "", "Volume"},
                                      {"Ticker", "NPN", "SBK", "NPN", "SBK"},
                                      {"Date"},
                                      {"2018-03-15", "7", "5", "1", "2"},
                                      {"2018-03-16", "8", "6", "3", "4"}});
  EXPECT_EQ(import_text(workbook_with(across), {}, "prices.xlsx").rows, expected);
  const std::string down = rows_of({{"date", "symbol", "close", "volume"},
                                    {"2018-03-15", "NPN", "7", "1"},
                                    {"", "SBK", "5", "2"},
                                    {"2018-03-16", "NPN", "8", "3"},
                                    {"", "SBK", "6", "4"}});
  const std::string first = R"(<mergeCell ref="A2:A3"/>)";
  EXPECT_EQ(
      import_text(workbook_with(down, "", first + R"(<mergeCell ref="A4:A5"/>)"), {}, "prices.xlsx").rows,
      expected);
  EXPECT_THAT(import_text(workbook_with(down, "", first), {}, "prices.xlsx").rows,
              HasSubstr(":5: the date is missing"));
}

TEST(Workbooks, FaultsAreNamed) {
  const std::string header =
      R"(<row><c t="inlineStr"><is><r><t>da</t></r><r><t>te</t></r></is></c><c t="str"><v>close</v></c></row>)";
  const auto with_close = [&](const std::string& cell) {
    return import_text(workbook_with(header + R"(<row><c t="d"><v>2018-03-16</v></c>)" + cell + "</row>"), {},
                       "NPN.xlsx")
        .rows;
  };
  EXPECT_EQ(with_close("<c><v>1.5E2</v></c>"), "2018-03-16,NPN,150,150,150,150,\n");
  EXPECT_THAT(with_close(R"(<c t="e"><v>#DIV/0!</v></c>)"), HasSubstr("#Sheet1:2: close is \"#DIV/0!\""));
  EXPECT_THAT(with_close("<c><f>A1</f></c>"), HasSubstr("FORMULA WITHOUT A SAVED VALUE"));
  EXPECT_THAT(with_close(R"(<c t="s"><v>7</v></c>)"), HasSubstr("a cell's text is missing"));
  EXPECT_THAT(with_close(R"(<c r="ZZZZ2"/>)"), HasSubstr("a cell is out of place"));
  EXPECT_THAT(with_close("<c>"), HasSubstr("the workbook is damaged in \"s.xml\""));
  EXPECT_THAT(import_text(workbook_with(header, "<!DOCTYPE x [<!ENTITY a 'b'>]>")).rows,
              HasSubstr("DOCTYPE"));
}

TEST(ZipArchives, AreFoldersAtAnyDepth) {
  const std::string archive = zipped({{"prices/2018/MTN.csv.gz", gzipped("date,close\n2018-03-15,7\n")},
                                      {"prices/stocks.xlsx", read_file(workbook("several_sheets.xlsx"))},
                                      {"__MACOSX/prices/x.csv", "\1\2\3"},
                                      {"prices/chart.png", ""}});
  const auto imported = import_text(archive, {}, "download.zip");
  EXPECT_THAT(imported.rows, testing::StartsWith(std::string{"2018-03-15,MTN,7,7,7,7,\n"} + kNpn));
  EXPECT_THAT(imported.summary, HasSubstr("1 (first chart.png)"));
  EXPECT_THAT(import_text(zipped({{"a/NPN.csv", "date,close\n2018-03-15,x\n"}}), {}, "d.zip").rows,
              HasSubstr("d.zip/a/NPN.csv:2: "));
}

TEST(ZipArchives, MayHaveAFolderForEachStock) {
  const auto import = [](const std::string& one, const std::string& other) {
    return import_text(zipped({{one, "date,close\n2018-03-15,7\n"}, {other, "date,close\n2018-03-16,8\n"}}),
                       {}, "d.zip");
  };
  EXPECT_EQ(import("jse/NPN/2018/daily.csv", "jse/SBK/2018/daily.csv").rows,
            "2018-03-15,NPN,7,7,7,7,\n2018-03-16,SBK,8,8,8,8,\n");
  EXPECT_EQ(import("tokyo/7203.csv", "nyse/TIME.csv").rows,
            "2018-03-15,7203,7,7,7,7,\n2018-03-16,TIME,8,8,8,8,\n");
  EXPECT_THAT(import("7203/daily.csv", "6758/daily.csv").summary, HasSubstr("if they are different stocks"));
  EXPECT_THAT(import("jse/SOL.csv", "asx/SOL.csv").summary, HasSubstr("if they are different stocks"));
  EXPECT_THAT(import("2017/SOL.csv", "2018/SOL.csv").summary, testing::Not(HasSubstr("different stocks")));
}

TEST(ZipArchives, InAFolderAreReadUnlessTheyMayHaveBeenUnpackedThere) {
  const TempDir folder;
  folder.write("a.zip", zipped({{"NPN.csv", "date,close\n2018-03-15,7\n"}}));
  EXPECT_EQ(import_path(folder.path()).rows, "2018-03-15,NPN,7,7,7,7,\n");
  folder.write("SBK.csv", "date,close\n2018-03-15,8\n");
  EXPECT_THAT(import_path(folder.path()).summary, HasSubstr("were not read: 1 (first a.zip)"));
}

TEST(ZipArchives, MayNotUnpackPastTheLimitOrTheirOwnWord) {
  const std::string sound = zipped({{"NPN.csv", "date,close\n2018-03-15,7\n" + std::string(1000, '\n')}});
  const auto with_stated_size = [&sound](const std::string& little_endian) {
    constexpr std::size_t kSizeInDirectory = 24;
    return import_text(std::string{sound}.replace(sound.find("PK\1\2") + kSizeInDirectory, 4, little_endian))
        .rows;
  };
  EXPECT_THAT(with_stated_size("\1\1\1\x41"), HasSubstr("unpacks to more than the limit of 1024 MiB"));
  EXPECT_THAT(with_stated_size({"\x18\0\0\0", 4}), HasSubstr("\"NPN.csv\" cannot be unpacked"));
  EXPECT_THAT(import_text(sound.substr(0, sound.size() - 30)).rows, HasSubstr("damaged or cut short"));
}

}  // namespace
}  // namespace indaba::test
