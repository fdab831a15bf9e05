#include "plan.hpp"

#include <gmock/gmock.h>

#include "support/expect.hpp"
#include "support/files.hpp"
#include "transport/backoff.hpp"

namespace indaba::feeds {
namespace {

using namespace std::chrono_literals;
using testing::ElementsAre;
using testing::HasSubstr;

/// Making a plan opens no connection.
Plan plan_of(std::vector<std::string> overrides) {
  overrides.insert(overrides.begin(), {"feed.kind=eodhd", "feed.url=http://127.0.0.1:9",
                                       R"(universe.symbols=["sol", "NPN.JO"])"});
  const config::Config config = config::load({}, overrides);
  return make_plan(config, config::load_calendar(config.market));
}

TEST(Planning, SpellsSymbolsAsEachVendorDoes) {
  EXPECT_THAT(plan_of({}).symbols, ElementsAre("NPN", "SOL"));
  EXPECT_THAT(plan_of({}).vendor_symbols, ElementsAre("NPN.JSE", "SOL.JSE"));
  EXPECT_THAT(plan_of({"market.calendar=XNYS"}).vendor_symbols, ElementsAre("NPN.US", "SOL.US"));
  EXPECT_THAT(plan_of({"feed.kind=yahoo"}).vendor_symbols, ElementsAre("NPN.JO", "SOL.JO"));
  EXPECT_EQ(percent_encoded("^J200 =/"), "%5EJ200%20%3D%2F");
}

TEST(Planning, SpellsAClassOfSharesAsEachVendorDoes) {
  for (const std::string spelling : {"BRK.B", "BRK-B", "brk/b"}) {
    const auto at = [&](const std::string& kind) {
      return plan_of({"market.calendar=XNYS", "feed.kind=" + kind, "universe.symbols=" + spelling})
          .vendor_symbols[0];
    };
    EXPECT_EQ(at("alpaca"), "BRK.B");
    EXPECT_EQ(at("yahoo"), "BRK-B");
    EXPECT_EQ(at("eodhd"), "BRK-B.US");
  }
  EXPECT_EQ(plan_of({"market.calendar=XNYS", "feed.kind=yahoo", "universe.symbols=VOD.L"}).vendor_symbols[0],
            "VOD.L");
}

TEST(Planning, TakesTheSuffixFromTheCalendarsZoneOrAsksForIt) {
  const test::TempDir folder;
  const auto calendar_in = [&folder](const std::string& zone) {
    const std::string rules =
        "version = 1\nname = 'Mine'\nopen = 09:00:00\nclose = 17:00:00\ntimezone = '" + zone + "'";
    return "market.calendar=" + folder.write("mine.toml", rules).string();
  };
  EXPECT_EQ(plan_of({calendar_in("Africa/Johannesburg")}).vendor_symbols[0], "NPN.JSE");
  EXPECT_EQ(plan_of({calendar_in("America/New_York")}).vendor_symbols[0], "NPN.US");
  EXPECT_THAT(test::input_error_of([&] { plan_of({calendar_in("America/Toronto")}); }),
              HasSubstr("set feed.suffix"));
  EXPECT_EQ(plan_of({calendar_in("America/Toronto"), "feed.suffix=.TO"}).vendor_symbols[0], "NPN.TO");
  EXPECT_EQ(plan_of({calendar_in("America/Toronto"), "feed.kind=push"}).vendor_symbols[0], "NPN");
}

TEST(Planning, AddsTheDaysOfRankingToTheDefaultHistory) {
  const auto days_with = [](const std::string& setting) {
    return plan_of({"universe.symbols=[]", R"(feed.symbols=["A", "B", "C"])", "universe.size=2",
                    "feed.intraday=false", setting})
        .history_days;
  };
  EXPECT_EQ(days_with("feed.intraday=false"), 500);
  EXPECT_EQ(days_with("feed.intraday=true"), 254);
  EXPECT_EQ(days_with("universe.liquidity_days=20"), 270);
  EXPECT_EQ(days_with("universe.size=3"), 250);
  EXPECT_EQ(days_with(R"(universe.symbols=["A", "B"])"), 250);
  EXPECT_EQ(days_with("feed.history_days=7"), 7);
}

TEST(Planning, FindsAlpacasHistoryBesideItsStream) {
  const Plan plan = plan_of({"feed.kind=alpaca", "feed.url=ws://[::1]:9/v2/delayed_sip/"});
  EXPECT_EQ(plan.stream.path, "/v2/delayed_sip");
  EXPECT_EQ(plan.http.authority() + plan.http.path, "[::1]:9");
  EXPECT_EQ(plan.rules.delay, 15min);
  EXPECT_EQ(plan_of({"feed.kind=alpaca", "feed.url=wss://stream.data.invalid"}).http.authority(),
            "data.invalid");
}

TEST(Planning, RefusesWhatCannotWorkOrWouldExposeAKey) {
  const std::vector<std::pair<std::vector<std::string>, std::string>> cases{
      {{"universe.symbols=[]"}, "needs feed.symbols"},
      {{"feed.symbols=NPN"}, "sol, which feed.symbols lacks"},
      {{R"(feed.symbols=["NPN", "npn.jo"])"}, "NPN twice"},
      {{"feed.url=127.0.0.1:80"}, "must be an address"},
      {{"feed.url=http://127.0.0.1:99999"}, "must be an address"},
      {{"feed.url=http://vendor.invalid"}, "unencrypted"},
      {{"feed.url=https://vendor.invalid/api?api_token=hush"}, "feed.key_file"},
      {{"feed.user_agent=a\r\nb"}, "printable"},
      {{"feed.rehearse_from=2024-01-01T00:00:00Z"}, "go together"},
      {{"feed.rehearse_from=2024-01-01T00:00:00Z", "feed.rehearse_until=2024-01-02T00:00:00Z",
        "feed.url=https://vendor.invalid"},
       "on this machine"}};
  for (const auto& each : cases) {
    EXPECT_THAT(test::input_error_of([&] { plan_of(each.first); }),
                testing::AllOf(HasSubstr(each.second), testing::Not(HasSubstr("hush"))));
  }
}

TEST(Secrets, ComeFromAFileOrTheEnvironmentAndAreNeverQuoted) {
  const test::TempDir folder;
  const auto read = [](const std::filesystem::path& file) {
    return read_secret(file, "feed.key_file", "INDABA_TEST_KEY");
  };
  EXPECT_THAT(test::input_error_of([&] { read({}); }), HasSubstr("INDABA_TEST_KEY"));
  setenv("INDABA_TEST_KEY", "from-environment", 1);
  EXPECT_EQ(read({}), "from-environment");
  unsetenv("INDABA_TEST_KEY");
  EXPECT_EQ(read(folder.write("key", "\xEF\xBB\xBF hush\r\n")), "hush");
  EXPECT_EQ(test::input_error_of([&] { read(folder.write("key", "key = hush")); }),
            "feed.key_file must hold the key alone, as one word");
}

TEST(BackingOff, DoublesWithJitterUpToALimitAndStartsAfreshAfterASuccess) {
  const FeedError throttled(FeedError::Kind::throttled, "");
  Backoff backoff(1);
  Backoff another(2);
  int alike = 0;
  for (const auto least : {1min, 2min, 4min, 8min, 16min, 20min, 20min}) {
    const auto wait = backoff.after(throttled);
    EXPECT_GE(wait, least);
    EXPECT_LE(wait, least * 1.5);
    alike += wait == another.after(throttled) ? 1 : 0;
  }
  EXPECT_LT(alike, 3);
  backoff.reset();
  EXPECT_LE(backoff.after({FeedError::Kind::passing, ""}), 3s);
}

}  // namespace
}  // namespace indaba::feeds
