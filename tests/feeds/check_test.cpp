#include <gmock/gmock.h>

#include "feeds/live.hpp"
#include "stage.hpp"

namespace indaba::feeds {
namespace {

using test::Stage;
using test::Words;
using test::operator+;
using testing::HasSubstr;

/// The lines as one text, after `works` or `fails`.
std::string checked(const Stage& stage, const Words& overrides = {}) {
  const FeedCheck check =
      check_feed(config::load({}, stage.live("2024-03-08T12:00", "2024-03-09T12:00") + overrides));
  std::string text = check.works ? "works" : "fails";
  for (const auto& line : check.lines) text += "\n" + line;
  return text;
}

auto fails_with(const std::string& cause) {
  return testing::AllOf(testing::StartsWith("fails"), HasSubstr(cause));
}

TEST(CheckingAFeed, ShowsEachStocksLatestCloseAndExplainsAWrongKeyWithoutRepeatingIt) {
  for (const std::string kind : {"yahoo", "eodhd", "alpaca"}) {
    Stage stage({kind});
    stage.serve();
    const std::string close = test::read_csv(stage.folder / "daily.csv")[0]["close"];
    EXPECT_THAT(
        checked(stage),
        testing::AllOf(testing::StartsWith("works"),
                       HasSubstr("closed at " + close + " on 2024-03-07; its latest bar ends 2024-03-08T1")));
    if (kind == "yahoo") continue;
    stage.folder.write("key", "mistyped-key");
    EXPECT_THAT(checked(stage),
                testing::AllOf(fails_with("the key is wrong"), testing::Not(HasSubstr("mistyped"))));
  }
}

TEST(CheckingAFeed, NamesAnUnknownSymbolAndGoesOn) {
  Stage stage({});
  stage.serve();
  EXPECT_THAT(checked(stage, {"feed.symbols=[\"AAAA\", \"" + stage.symbols[3] + "\"]"}),
              testing::AllOf(fails_with("AAAA.JO: "), HasSubstr("no such symbol"), HasSubstr("closed at")));
}

TEST(CheckingAFeed, ExplainsAServerThatIsAbsentOrRefuses) {
  Stage stage({});
  EXPECT_THAT(checked(stage), fails_with("cannot connect to 127.0.0.1"));
  stage.serve({"--broken", "chart", "--broken-status", "429"});
  EXPECT_THAT(checked(stage), fails_with("feed.user_agent"));
}

TEST(CheckingAFeed, VerifiesTheCertificateAndTheHostName) {
  Stage stage({});
  stage.serve_tls("localhost");
  EXPECT_THAT(checked(stage), testing::StartsWith("works"));
  EXPECT_THAT(checked(stage, {"feed.ca_file="}), fails_with("self-signed certificate"));
  EXPECT_THAT(checked(stage, {"feed.url=https://127.0.0.1" + stage.url.substr(stage.url.rfind(':'))}),
              fails_with("IP address mismatch"));
  stage.serve_tls("another.invalid");
  EXPECT_THAT(checked(stage), fails_with("hostname mismatch"));
}

TEST(CheckingAFeed, ReadsFilesAndBindsThePushSocket) {
  const Stage stage({"push"});
  EXPECT_THAT(checked(stage), testing::StartsWith("works\ncan listen on tcp://127.0.0.1"));
  EXPECT_THAT(check_feed(config::load({}, stage.backtest())).lines,
              testing::Contains("the files hold 2 trading days"));
}

}  // namespace
}  // namespace indaba::feeds
