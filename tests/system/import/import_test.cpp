#include <gmock/gmock.h>

#include "support/process.hpp"

namespace indaba::test {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

constexpr const char* kFlippedDays =
    "Date,Open,High,Low,Close,Volume\n2018-03-15,3000,3200,2900,3100,5\n2018-03-16,31,33,30,32,7\n";

TEST(Import, PrintsCanonicalCsvAndReportsRepairsOnStderr) {
  const TempDir folder;
  const auto outcome = run({"indaba", "import", folder.write("NPN.JO.csv", kFlippedDays), "--list"});
  EXPECT_EQ(outcome.status, 0);
  EXPECT_EQ(outcome.out,
            "date,symbol,open,high,low,close,volume\n"
            "2018-03-15,NPN,3000,3200,2900,3100,5\n2018-03-16,NPN,3100,3300,3000,3200,7\n");
  EXPECT_THAT(outcome.err, AllOf(HasSubstr("NPN.JO.csv:3: NPN 2018-03-16: close 32 is read as 3200\n"),
                                 HasSubstr("repaired: bars converted between cents and rand: 1")));
}

TEST(Import, StrictMakesARepairAnErrorHereAndInReplay) {
  const TempDir folder;
  const std::string file = folder.write("NPN.JO.csv", kFlippedDays);
  for (const auto& outcome :
       {run({"indaba", "import", file, "--strict"}),
        run({"indaba", "replay", "--daily", file, "--strict", "--out", folder / "run"})}) {
    EXPECT_EQ(outcome.status, 2);
    EXPECT_EQ(outcome.out, "");
    EXPECT_THAT(outcome.err, HasSubstr("NPN.JO.csv:3: NPN 2018-03-16: close 32"));
  }
}

TEST(Import, ReadsGzipFromAPipe) {
  const TempDir folder;
  const std::string file = folder.write("prices.csv", "date,symbol,close\n2018-03-15,NPN,7\n");
  const std::string pipe = folder / "pipe";
  ASSERT_EQ(run({"mkfifo", pipe}).status, 0);
  const Process writer({"sh", "-c", R"(exec gzip <"$0" >"$1")", file, pipe});
  EXPECT_THAT(run({"indaba", "import", pipe}).out, HasSubstr("\n2018-03-15,NPN,7,7,7,7,\n"));
}

class RealFiles : public testing::Test {
 protected:
  void SetUp() override {
    if (!data) GTEST_SKIP() << "the real market data is absent";
  }

  std::optional<std::filesystem::path> data = outside_file("data");
};

TEST_F(RealFiles, YahoosFolderIsMendedAndItsCrashKept) {
  const auto outcome = run({"indaba", "import", *data / "yahoo_jse"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  for (const auto* row :
       {"2020-10-30,MTN,5620,5983,5610,5779,", "2021-01-06,DSY,15001,15519,14572,14603,",
        "2020-12-30,SOL,13301,13547,13269,13269,", "2020-03-09,SOL,10300,10300,7900,8535,"}) {
    EXPECT_TRUE(outcome.out.find(row) != std::string::npos) << row;
  }
  for (const auto* row : {"2006-05-01,NPN", "2001-01-24,NPN"})
    EXPECT_EQ(outcome.out.find(row), std::string::npos) << row;
}

TEST_F(RealFiles, YahoosFolderReplaysWithNoOtherOption) {
  const TempDir folder;
  const auto outcome = run({"indaba", "replay", "--daily", *data / "yahoo_jse", "--out", folder / "run"});
  ASSERT_EQ(outcome.status, 0) << outcome.err;
  EXPECT_THAT(outcome.out + outcome.err,
              AllOf(HasSubstr("repaired: "), Not(HasSubstr("clusters match none"))));
  EXPECT_TRUE(read_file(folder / "run/run.json").find("close 57.790001 is read as 5779") !=
              std::string::npos);
}

TEST_F(RealFiles, EachVendorsExportGivesItsValues) {
  const std::vector<std::pair<std::string, std::string>> exports{
      {"ABGJ Historical Data.csv", "2018-01-31,ABG,17142,18061,17142,18010,5240000\n"},
      {"Time Series (SBK.JSE)_2025-03-05T21_19_02+02_00.csv",
       "2025-02-28,SBK,22200,22220,21797,21797,5000000\n"},
      {"yfinance_three_tickers.csv", ",26.837499618530273,27.332500457763672,212818400\n2015-01-02,GOOG"},
      {"KGHM.mst", "1997-07-10,KGHM,23.5,23.5,23.5,23.5,2462894\n"},
      {"SSW.JO.csv", "2023-06-01,SSW,3523,3538,3424,3535,6721030\n"}};
  for (const auto& [name, row] : exports)
    EXPECT_THAT(run({"indaba", "import", *data / "vendors" / name}).out, HasSubstr(row));
}

TEST_F(RealFiles, NewYorkBarsWithNoZoneNeedTheirCalendar) {
  const std::string file = *data / "vendors/intraday_5min_IBM.csv";
  EXPECT_THAT(run({"indaba", "import", file}).err, HasSubstr("market.calendar"));
  EXPECT_THAT(run({"indaba", "import", file, "--set", "market.calendar=XNYS"}).out,
              HasSubstr("volume\n2020-07-27T09:35:00-04:00,IBM,124.86,125.65,124.71,125.03,376703\n"));
}

TEST_F(RealFiles, SoundCanonicalFilesPassUnaltered) {
  for (const auto& [name, calendar] : {std::pair{"jse_daily.csv", "XJSE"}, {"us_5min.csv", "XNYS"}}) {
    const auto outcome =
        run({"indaba", "import", *data / name, "--set", std::string{"market.calendar="} + calendar});
    EXPECT_TRUE(outcome.out == read_file(*data / name)) << name;
    EXPECT_EQ(outcome.err, "");
  }
}

}  // namespace
}  // namespace indaba::test
