#include "files/members_file.hpp"

#include <gmock/gmock.h>

#include "support/expect.hpp"
#include "support/files.hpp"

namespace indaba::files {
namespace {

using market::make_date;
using market::Membership;

std::vector<Membership> members_in(const std::string& text) {
  const test::TempDir folder;
  return read_members(folder.write("members.csv", text), {});
}

TEST(MembersFile, IsReadInEachUsualLayout) {
  for (const auto* text :
       {"symbol,from,to\nNPN,,2018-03-16\nNPN,2019-01-15,\nSUM,,\n",
        "Top 40\n\nEnd date;Ticker;Start date\n16/03/2018;npn.jo;\n;JSE:NPN;15/01/2019\n;SUM;n/a\nSource: "
        "FTSE\n",
        "symbol,from,to\nNPN,,20180316\nsymbol,from,to\nNPN,20190115,9999-12-31\nSUM\nTotal,3\n"}) {
    EXPECT_THAT(members_in(text),
                testing::ElementsAre(Membership{"NPN", {}, make_date(2018, 3, 16)},
                                     Membership{"NPN", make_date(2019, 1, 15), {}}, Membership{"SUM"}))
        << text;
  }
}

TEST(MembersFile, RefusesWhatWouldBeMisread) {
  const std::vector<std::pair<std::string, std::string>> files{
      {"symbol,date\nNPN,2018-03-16\n", "needs the header symbol,from,to"},
      {"symbol,from,to\n", "lists no stock"},
      {"symbol,from,to\nNPN,2018-03-16,2018-03-15\n", ":2: NPN is a member from 2018-03-16 to 2018-03-15"},
      {"symbol,from,to\nNPN,soon,\n", ":2: \"soon\" is not a date"},
      {"symbol,from,to\n,2018-03-16,\n", ":2: the symbol is missing"},
      {"symbol,from,to\nNPN,,,2018-03-16\n", ":2: expected 3 columns"},
      {"symbol,from,to\nNPN,01/02/2018,\n", "set data.date_order"}};
  for (const auto& file : files)
    EXPECT_THAT(test::input_error_of([&] { members_in(file.first); }), testing::HasSubstr(file.second));
}

}  // namespace
}  // namespace indaba::files
