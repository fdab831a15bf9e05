// Vendors that misbehave as their users have reported. The 7th of March 2024 is a Thursday.

#include <unistd.h>

#include "feeds/live.hpp"
#include "rehearsal.hpp"

namespace indaba::feeds {
namespace {

using namespace std::chrono_literals;
using test::Stage;
using test::Words;
using test::operator+;
using testing::HasSubstr;
using testing::IsEmpty;

const market::Date kExDate = market::make_date(2024, 3, 13);
const Words kClosesAlone{"feed.intraday=false"};

/// Seven days of closes, in which the first stock splits on the fifth.
test::Play splitting(const std::string& kind, double ratio) {
  const auto edit = [ratio](market::Observation& seen) {
    const market::Bar& b = seen.bar;
    const double by = seen.stock == 0 && seen.time > kExDate ? ratio : 1;
    const auto price = [by](double before) { return std::round(before / by); };
    seen.bar = {price(b.open), price(b.high), price(b.low), price(b.close), b.volume};
    return true;
  };
  return {kind, "2024-03-07", 7, 7, edit, {{kExDate, 0, ratio, 0}}};
}

test::Play paying(const std::string& kind) { return {kind, "2024-03-07", 7, 7, {}, {{kExDate, 1, 1, 100}}}; }

std::string symbols_with(const Stage& stage, const std::string& another) {
  std::string list = "feed.symbols=[\"" + another + '"';
  for (const auto& symbol : stage.symbols) list += ", \"" + symbol + '"';
  return list + "]";
}

class VendorFault : public testing::Test {
 protected:
  void warm_up(const Stage& stage, const Words& overrides = {}) {
    live.forget();
    live.run(stage.live("2024-03-18T01:00", "2024-03-18T02:00") + kClosesAlone + overrides);
  }

  /// Whether the stocks of the stage, from the stream's `first` on, traded in the noon bar.
  bool all_traded_at_noon(const Stage& stage, std::size_t first) const {
    const auto slices = live.all<market::Slice>();
    const auto noon = std::ranges::find(slices, stage.at("2024-03-07T12:00"), &market::Slice::end);
    return noon != slices.end() &&
           std::ranges::all_of(std::span{noon->stock_bars}.subspan(first, 4), &market::StockBar::traded);
  }

  Rehearsal live;
};

TEST_F(VendorFault, YahooMayFailToRestateAllOrSomeRowsForASplit) {
  for (const Words& dates : {Words{"2024-03-01", "2024-03-31"}, Words{"2024-03-11", "2024-03-11"}}) {
    Stage stage(splitting("yahoo", 4));
    stage.serve(Words{"--unrestated"} + dates);
    warm_up(stage);
    EXPECT_TRUE(live.equals_backtest(stage.backtest()));

    // The same split, met in the back-fill after an outage.
    live.forget();
    live.run(stage.live("2024-03-07T01:00", "2024-03-08T01:00") + kClosesAlone +
             Words{"feed.history_days=0"});
    live.run(stage.live("2024-03-18T01:00", "2024-03-18T02:00") + kClosesAlone);
    EXPECT_TRUE(live.equals_backtest(stage.backtest()));
    EXPECT_THAT(live.logged, HasSubstr("has not restated all of " + stage.symbols[0]));
  }
}

TEST_F(VendorFault, ADividendInRandIsConvertedAndOneInDollarsIsSkipped) {
  for (const std::string kind : {"yahoo", "eodhd"}) {
    Stage stage(paying(kind));
    for (const Words& currency : {Words{"ZAR", "100"}, Words{"ZAC", "1"}}) {
      stage.serve(Words{"--dividends-in"} + currency);
      warm_up(stage);
      EXPECT_TRUE(live.equals_backtest(stage.backtest())) << kind << currency[0];
    }
    stage.serve({"--dividends-in", "USD", "1800"});
    warm_up(stage);
    EXPECT_TRUE(live.equals_backtest(stage.backtest() + Words{"data.actions="})) << kind;
    EXPECT_THAT(live.logged, HasSubstr("on 2024-03-13, which is in USD; declare it in data.actions"));
  }
  EXPECT_EQ(live.counts["foreign_dividend"], 2);
}

TEST_F(VendorFault, YahoosFirstRowsMayBeInRand) {
  Stage stage(paying("yahoo"));
  stage.serve({"--rand-until", "2024-03-08"});
  warm_up(stage);

  EXPECT_TRUE(live.equals_backtest(stage.backtest()));
  EXPECT_EQ(live.counts["unit_converted"], 4);
}

TEST_F(VendorFault, YahoosCloseIsKeptWhenTheRestOfItsRowIsZero) {
  Stage stage({"yahoo", "2024-03-07", 7, 7});
  stage.serve({"--zeros-on", "2024-03-08"});
  warm_up(stage);

  const double close = std::stod(test::read_csv(stage.folder / "daily.csv").at(4).at("close"));
  EXPECT_EQ(live.all<market::DayClose>().at(1).stock_bars[0],
            (market::StockBar{market::Bar::flat(close), market::Quality::traded}));
  EXPECT_EQ(live.counts["mend_missing_field"], 4);
}

TEST_F(VendorFault, YahoosBlankPricesAroundTheOpenAreNoFailure) {
  Stage stage({.days = 1});
  stage.serve({"--blank-until", stage.spelled("2024-03-07T09:45")});
  live.run(stage.live("2024-03-07T06:00", "2024-03-07T23:00") + Words{"feed.silence_minutes=60"});

  EXPECT_TRUE(live.equals_backtest(stage.backtest()));
  EXPECT_THAT(live.alarms, IsEmpty());
  EXPECT_EQ(live.counts["failure"] + live.counts["invalid"], 0) << live.logged;
}

TEST_F(VendorFault, OneBadSymbolIsNamedAndSpoilsNoBatch) {
  for (const auto& [kind, bad, first] :
       {std::tuple{"alpaca", "AAA$", 1}, {"alpaca", "ZZZ$", 0}, {"eodhd", "AAA", 1}}) {
    Stage stage({kind, "2024-03-07", 1});
    stage.serve();
    live.forget();
    live.run(stage.live("2024-03-07T11:40", "2024-03-07T12:45") + Words{symbols_with(stage, bad)});

    EXPECT_TRUE(all_traded_at_noon(stage, first)) << kind << live.logged;
    EXPECT_THAT(live.logged, HasSubstr(std::string{"unknown_symbol: "} + bad));
    for (const auto& symbol : stage.symbols)
      EXPECT_THAT(live.logged, testing::Not(HasSubstr("unknown_symbol: " + symbol)));
  }
}

TEST_F(VendorFault, AlpacasStreamNamesTheSymbolThatItRejects) {
  Stage stage({"alpaca"});
  stage.serve();
  const auto check = check_feed(config::load(
      {}, stage.live("2024-03-08T12:00", "2024-03-09T12:00") + Words{symbols_with(stage, "ZZZ$")}));

  EXPECT_FALSE(check.works);
  EXPECT_THAT(check.lines, testing::Contains("the stream rejects ZZZ$"));
}

TEST_F(VendorFault, AlpacasDelayedDataAllowsForAFastClockOrElseBlamesIt) {
  Stage stage({"alpaca", "2024-03-07", 1});
  const auto run_with_clock_fast_by = [&](const std::string& seconds) {
    stage.serve({"--clock-behind", seconds});
    live.forget();
    live.run(stage.live("2024-03-07T15:00", "2024-03-07T19:00") +
             Words{"feed.url=" + stage.url + "/v2/delayed_sip"});
  };
  run_with_clock_fast_by("20");
  EXPECT_THAT(live.alarms, IsEmpty());
  EXPECT_TRUE(all_traded_at_noon(stage, 0));
  run_with_clock_fast_by("120");
  EXPECT_THAT(live.alarms, testing::Contains(HasSubstr("this machine's clock is fast")));
}

TEST_F(VendorFault, AlpacasDividendInSharesIsASplitAndItsSpinOffAWarning) {
  Stage stage(splitting("alpaca", 1.125));
  stage.serve({"--spin-offs", "2024-03-14"});
  warm_up(stage);

  EXPECT_TRUE(live.equals_backtest(stage.backtest()));
  EXPECT_THAT(live.all<market::DayOpen>().at(4).adjustments, testing::SizeIs(1));
  EXPECT_THAT(live.logged, HasSubstr("spin-off on 2024-03-14, which is not applied"));
}

TEST_F(VendorFault, EodhdsVolumesAreTakenBackToThoseThatTraded) {
  Stage stage(splitting("eodhd", 4));
  stage.serve();
  warm_up(stage);

  EXPECT_TRUE(live.equals_backtest(stage.backtest()));
}

TEST_F(VendorFault, RetryAfterIsObeyedAsADateAndOnAStreamsHandshake) {
  for (const Words& busy :
       {Words{"--busy-by-date"}, Words{"--busy-by-date", "--busy-status", "503"},
        Words{"--busy-for", "streams"}, Words{"--busy-for", "streams", "--busy-by-date"}}) {
    Stage stage({"alpaca", "2024-03-07", 1});
    stage.serve(Words{"--busy-until", stage.spelled("2024-03-07T15:30")} + busy);
    live.forget();
    live.run(stage.live("2024-03-07T14:00", "2024-03-07T19:00"));

    EXPECT_TRUE(live.equals_backtest(stage.backtest()));
    for (const auto& request : stage.requests())
      EXPECT_TRUE(request.time < stage.at("2024-03-07T14:01") ||
                  request.time >= stage.at("2024-03-07T15:30"));
  }
}

TEST_F(VendorFault, RequestsAndStreamsGoThroughTheProxyThatTheEnvironmentNames) {
  Stage stage({"alpaca"});
  stage.serve_tls("localhost");
  Stage proxy({});
  proxy.serve({"--tunnel-to", stage.url.substr(stage.url.rfind(':') + 1)});
  setenv("HTTPS_PROXY", proxy.url.c_str(), 1);
  const auto check = check_feed(config::load({}, stage.live("2024-03-08T12:00", "2024-03-09T12:00")));
  unsetenv("HTTPS_PROXY");

  EXPECT_TRUE(check.works) << check.lines.back();
  EXPECT_THAT(proxy.requests(), testing::SizeIs(2));  // One tunnel for the requests, and one for the stream.
}

TEST_F(VendorFault, OneDeadAddressOfAHostDoesNotUseUpTheDeadline) {
  if (access("/proc/net/if_inet6", R_OK) != 0 ||
      test::read_file("/proc/net/if_inet6").find(" lo") == std::string::npos) {
    GTEST_SKIP() << "loopback has no IPv6 address here";
  }
  Stage stage({"alpaca"});
  stage.serve({"--dead-ipv6"});
  const std::string by_name = "feed.url=http://localhost" + stage.url.substr(stage.url.rfind(':'));
  const auto check =
      check_feed(config::load({}, stage.live("2024-03-08T12:00", "2024-03-09T12:00") + Words{by_name}));

  EXPECT_TRUE(check.works) << check.lines.back();
}

}  // namespace
}  // namespace indaba::feeds
