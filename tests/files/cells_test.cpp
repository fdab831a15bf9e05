#include <cstdlib>

#include <fmt/core.h>
#include <gmock/gmock.h>

#include "base/csv_out.hpp"
#include "base/random.hpp"
#include "support/property.hpp"
#include "text/short_number.hpp"
#include "text/spelling.hpp"

namespace indaba::files {
namespace {

TEST(Numbers, AreReadInEveryUsualSpelling) {
  const std::vector<std::pair<std::string, double>> with_point{{"12", 12},
                                                               {"0.1", 0.1},
                                                               {".5", 0.5},
                                                               {"+1.5", 1.5},
                                                               {"-1.5e-3", -0.0015},
                                                               {"1.2E+06", 1200000},
                                                               {"1,234,567.5", 1234567.5},
                                                               {"1 234.5", 1234.5},
                                                               {"1'234", 1234},
                                                               {"R 117.50", 117.5},
                                                               {"$1,234", 1234},
                                                               {"-$2.50", -2.5},
                                                               {"11750c", 11750},
                                                               {"11750 ZAc", 11750},
                                                               {"5.24M", 5240000},
                                                               {"21.86035k", 21860.35},
                                                               {"1.13b", 1.13e9},
                                                               {"4.13%", 0.0413},
                                                               {"(1.5)", -1.5},
                                                               {"1.5-", -1.5},
                                                               {"\u22122", -2},
                                                               {"27.332500457763672", 27.332500457763672}};
  for (const auto& [text, value] : with_point)
    EXPECT_EQ(parse_number(text, DecimalMark::point), value) << text;

  const std::vector<std::pair<std::string, double>> with_comma{{"0,1", 0.1},
                                                               {"1.234,5", 1234.5},
                                                               {"1\u00a0234,5", 1234.5},
                                                               {"R1\xa0"
                                                                "234,50",
                                                                1234.5},
                                                               {"12,5 €", 12.5},
                                                               {"5,24M", 5240000},
                                                               {"1,5E-03", 0.0015}};
  for (const auto& [text, value] : with_comma)
    EXPECT_EQ(parse_number(text, DecimalMark::comma), value) << text;
}

TEST(Numbers, AreNeverMadeOfAnythingElse) {
  for (const auto* text : {"", "-", ".", "R", "nan", "inf", "1e999", "1e", "0x10", "1,5", "1,23,456",
                           "1234,567", "0,123", "1.2.3", "12 34", "--1", "(1", "12abc", "2018-03-16"}) {
    EXPECT_EQ(parse_number(text, DecimalMark::point), std::nullopt) << text;
  }
}

TEST(Numbers, TheQuickPathsAgreeWithStrtod) {
  EXPECT_TRUE(test::holds([] {
    for (int attempt = 0; attempt < 40; ++attempt) {
      const auto length = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(1, 18));
      const auto text =
          *rc::gen::container<std::string>(length, rc::gen::elementOf(std::string{"0123456789012345.:/"}));
      char* end = nullptr;
      const double expected = std::strtod(text.c_str(), &end);
      const bool valid = *end == 0;
      RC_ASSERT(parse_number(text, DecimalMark::point).value_or(-1) == (valid ? expected : -1));
      const std::string padded = text + "7.7,7.77";
      const bool is_short = valid && length <= 8 && text[0] != '.';
      RC_ASSERT(parse_short_number({padded.data(), length}, DecimalMark::point) ==
                (is_short ? expected : -1));
    }
  }));
}

/// As an instant, with a missing offset taken for UTC.
std::string understood(const std::string& text) {
  const auto moment = Spelling{.date_order = config::DateOrder::dmy}.moment_in(text);
  return moment ? market::TimeZone{}.format(moment->in(market::TimeZone{})).substr(0, 19) : "unreadable";
}

TEST(Stamps, DatesAreReadInEveryUsualSpelling) {
  for (const auto* text :
       {"2018-03-16", "2018/3/16", "2018.03.16", "20180316", "16/03/2018", "16.3.18", "16-Mar-2018",
        "16-mar-18", "16MAR2018", "16 March 2018", "16 Mrt 2018", "Mar 16, 2018", "March 16th, 2018",
        "Friday, 16 March 2018", "2018年3月16日", "43175", "1521158400"}) {
    EXPECT_EQ(understood(text), "2018-03-16T00:00:00") << text;
  }
}

TEST(Stamps, TimesAreReadInEveryUsualSpelling) {
  for (const auto* text :
       {"2018-03-16T13:05:00Z", "2018-03-16 13:05", "2018-03-16T15:05:00+02:00",
        "2018-03-16 15:05:00.000 +0200", "2018-03-16 09:05:00-04", "2018-03-16 15:05 SAST",
        "16.03.2018 15:05:00 GMT+0200", "16/03/2018 1:05 PM", "2018-03-16 13h05", "20180316 130500",
        "20180316T130500Z", "201803161305", "20180316130500", "1521205500", "1521205500.25", "1521205500000",
        "1521205500000000000", "43175.5451388889", "20180316 13:05:00 US/Eastern"}) {
    EXPECT_EQ(understood(text), "2018-03-16T13:05:00") << text;
  }
  EXPECT_EQ(understood("16/03/2018 12:05 AM"), "2018-03-16T00:05:00");
}

TEST(Stamps, AreNeverMadeOfAnythingElse) {
  for (const auto* text :
       {"", "2018", "2018-02-30", "2018-13-01", "03/16/2018", "Mar 18", "0001-01-01", "2018-03-16 25:00",
        "2018-03-16 09:5", "2018-03-16 09:05 XYZ", "2018-03-16T09:05+15:00", "2018-03-16x", "########"}) {
    EXPECT_EQ(understood(text), "unreadable") << text;
  }
}

TEST(CsvOut, NumbersAreShortAndReadBackExactly) {
  const auto written = [](double value) {
    std::string text;
    base::append_number(text, value);
    return text;
  };
  EXPECT_EQ(written(5240000), "5240000");
  EXPECT_EQ(written(0.1), "0.1");
  EXPECT_EQ(written(-0.0), "0");
  EXPECT_TRUE(test::holds(
      [&](double value) { RC_ASSERT(std::strtod(written(value / 3).c_str(), nullptr) == value / 3); }));
}

TEST(CsvOut, NumbersAreSpelledAsFmtSpellsThem) {
  base::Random random(1);
  for (int i = 0; i < 20'000; ++i) {
    const double digits = std::round(random.normal() * std::pow(10, random.below(18)));
    const double value = digits / std::pow(10, random.below(24));
    std::string text;
    base::append_number(text, value);
    ASSERT_EQ(text, fmt::format("{}", value + 0.0));
  }
}

TEST(CsvOut, TextStaysTextInASpreadsheet) {
  const std::vector<std::pair<std::string, std::string>> cases{
      {"NPN", "NPN"},       {"=1+1", "'=1+1"},         {"+A", "'+A"},
      {"-A", "'-A"},        {"@SUM(A1)", "'@SUM(A1)"}, {" =1", "\"' =1\""},
      {"a;=1", "\"a;=1\""}, {"a,b", "\"a,b\""},        {"a\"b", "\"a\"\"b\""},
      {"a\nb", "\"a\nb\""}, {"a\x1b[2J", "a\\x1b[2J"}, {"\xc2\x9b\x7f", "\\xc2\\x9b\\x7f"},
      {"\u00c9", "\u00c9"}};
  for (const auto& [text, cell] : cases) {
    std::string out;
    base::append_text(out, text);
    EXPECT_EQ(out, cell);
  }
}

}  // namespace
}  // namespace indaba::files
