// The vendors' feeds against mock servers, on a rehearsal's clock. The 7th of March 2024 is a Thursday.

#include "files/event_reader.hpp"
#include "rehearsal.hpp"
#include "support/expect.hpp"

namespace indaba::feeds {
namespace {

using namespace std::chrono_literals;
using market::Observation;
using test::Stage;
using test::Words;
using test::operator+;
using testing::HasSubstr;
using testing::IsEmpty;
using testing::Not;

const market::Date kFriday = market::make_date(2024, 3, 8);

/// Feeds that give true bars.
class BarFeed : public testing::TestWithParam<std::string> {
 protected:
  Rehearsal live;
};

TEST_P(BarFeed, GivesABacktestsEventsOnTimeForAWeekAndSleepsWhileTheExchangeIsShut) {
  // The JSE is shut on Thursday the 21st, and both exchanges at the weekend.
  Stage stage({GetParam(), "2024-03-20", 4});
  stage.serve();
  live.run(stage.live("2024-03-20T06:00", GetParam() == "yahoo" ? "2024-03-26T23:00" : "2024-03-25T23:00"));

  EXPECT_TRUE(live.equals_backtest(stage.backtest()));
  EXPECT_THAT(live.back_filled, IsEmpty());
  EXPECT_THAT(live.alarms, IsEmpty());
  EXPECT_EQ(live.counts["mend_bar_unit"] > 0, stage.calendar.price_unit().is_minor());
  for (const auto& request : stage.requests()) {
    if (request.time < stage.at("2024-03-20T06:01")) continue;
    const auto session = stage.calendar.session(stage.calendar.zone().date_at(request.time));
    ASSERT_TRUE(session && request.time > session->open - 5min && request.time < session->close + 1h)
        << stage.calendar.zone().format(request.time);
  }
}

TEST_P(BarFeed, BackFillsAStartInMidDayAndARestartDaysLater) {
  Stage stage({GetParam(), "2024-03-07", 4});
  stage.serve();
  live.run(stage.live("2024-03-07T12:02", "2024-03-07T14:33"));
  EXPECT_THAT(live.back_filled, testing::Contains(stage.at("2024-03-07T11:00")));
  EXPECT_THAT(live.back_filled, Not(testing::Contains(stage.at("2024-03-07T13:00"))));

  live.run(stage.live("2024-03-12T11:11", "2024-03-12T23:00"));
  EXPECT_TRUE(live.equals_backtest(stage.backtest()));
  EXPECT_THAT(live.all<market::DayOpen>(), testing::Each(testing::Field(&market::DayOpen::warm_up, false)));
}

TEST_P(BarFeed, RaisesAnAlarmInAnOutageOverTheCloseAndLosesNothing) {
  Stage stage({GetParam()});
  stage.serve({"--down", stage.spelled("2024-03-07T14:00"), stage.spelled("2024-03-08T10:30")});
  // A restart, since the mock's stream does not fail once it is open.
  live.run(stage.live("2024-03-07T06:00", "2024-03-07T13:50"));
  live.run(stage.live("2024-03-07T14:01", "2024-03-08T23:00"));

  EXPECT_TRUE(live.equals_backtest(stage.backtest()));
  EXPECT_THAT(live.alarms, testing::Contains(HasSubstr("HTTP 503")));
  EXPECT_EQ(live.alarms.back(), "");
}

TEST_P(BarFeed, KeepsAHalfDay) {
  Stage stage({GetParam(), "2024-12-24"});
  stage.serve();
  live.run(stage.live("2024-12-24T06:00", GetParam() == "yahoo" ? "2024-12-27T23:00" : "2024-12-26T23:00"));

  EXPECT_TRUE(live.equals_backtest(stage.backtest()));
  EXPECT_LE(live.all<market::DayClose>().at(0).time, stage.at("2024-12-24T13:00"));
  EXPECT_THAT(live.alarms, IsEmpty());
}

TEST_P(BarFeed, FallsBackToTheLastPriceWithAWarningIfACloseNeverComes) {
  Stage stage({.kind = GetParam(), .edit = [](Observation& seen) {
                 return seen.kind != Observation::Kind::daily || seen.stock != 2;
               }});
  stage.serve();
  live.run(stage.live("2024-03-07T06:00", "2024-03-07T17:55"));
  EXPECT_THAT(live.all<market::DayClose>(), IsEmpty());
  live.run(stage.live("2024-03-07T17:55", "2024-03-08T23:00"));

  EXPECT_TRUE(live.equals_backtest(stage.backtest()));
  EXPECT_THAT(live.logged, HasSubstr("no official close on 2024-03-08 for " + stage.symbols[2] + ";"));
}

INSTANTIATE_TEST_SUITE_P(Vendors, BarFeed, testing::Values("yahoo", "alpaca"),
                         [](const auto& test) { return test.param; });

class AnyFeed : public BarFeed {};

TEST_P(AnyFeed, WarmsUpFromTheVendorWithItsSplitsAndDividends) {
  const market::Date ex_date = market::make_date(2024, 3, 13);
  Stage stage({GetParam(),
               "2024-03-07",
               9,
               8,
               [&](Observation& seen) {
                 const market::Bar& b = seen.bar;
                 if (seen.stock == 0 && seen.time > ex_date)
                   seen.bar = {b.open / 2, b.high / 2, b.low / 2, b.close / 2, b.volume};
                 return true;
               },
               {{ex_date, 0, 2, 0}, {market::make_date(2024, 3, 19), 3, 1, 12}}});
  stage.serve();
  live.run(stage.live("2024-03-19T06:00", "2024-03-19T06:30"));
  ASSERT_EQ(live.all<market::DayClose>().size(), 8);
  live.run(stage.live("2024-03-19T23:00", "2024-03-19T23:30"));

  EXPECT_TRUE(live.equals_backtest(stage.backtest()));
  const auto opens = live.all<market::DayOpen>();
  EXPECT_EQ(std::ranges::count(opens, true, &market::DayOpen::warm_up), 8);
  EXPECT_FALSE(opens.back().warm_up);
  EXPECT_EQ(opens.back().adjustments.size(), 1);
}

TEST_P(AnyFeed, TradesOnClosesAloneIfAsked) {
  Stage stage({GetParam(), "2024-03-07", 5, 5});
  stage.serve();
  live.run(stage.live("2024-03-11T06:00", "2024-03-14T06:00") +
           Words{"feed.intraday=false", "feed.history_days=2"});

  EXPECT_TRUE(live.equals_backtest(stage.backtest()));
  EXPECT_THAT(live.alarms, IsEmpty());
}

TEST_P(AnyFeed, SpreadsItsRequestsAndObeysTheVendorsLimits) {
  Stage stage({GetParam(), "2024-03-07", 8, 8});
  stage.serve({"--spent", "2", "--fault-every", "4"});
  live.run(stage.live("2024-03-19T01:00", "2024-03-19T08:00") +
           Words{"feed.requests_per_minute=20", "feed.intraday=false"});

  const auto requests = stage.requests();
  ASSERT_GE(requests.size(), 4);
  EXPECT_GE(requests[2].time - requests[1].time, 45s);
  for (std::size_t i = 1; i < requests.size(); ++i) {
    // A request that found its connection dropped is sent again at once.
    const auto least = requests[i - 1].fault == "throttle" ? 200s : requests[i - 1].fault == "drop" ? 0s : 3s;
    EXPECT_GE(requests[i].time - requests[i - 1].time, least) << i;
  }
}

INSTANTIATE_TEST_SUITE_P(Vendors, AnyFeed, testing::Values("yahoo", "eodhd", "alpaca"),
                         [](const auto& test) { return test.param; });

TEST(YahooFeed, WaitsOutStaleRepliesAndCallsThemSilence) {
  Stage stage({"yahoo"});
  stage.serve({"--frozen", stage.spelled("2024-03-07T11:18"), stage.spelled("2024-03-07T19:30")});
  Rehearsal live;
  live.run(stage.live("2024-03-07T06:00", "2024-03-08T23:00"));

  EXPECT_TRUE(live.equals_backtest(stage.backtest()));
  EXPECT_THAT(live.alarms,
              testing::ElementsAre(HasSubstr("silent: it has nothing after 2024-03-07T11:02:59"), ""));
}

TEST(YahooFeed, GoesOnWithoutASymbolThatIsUnknownOrBroken) {
  for (const std::string status : {"404", "500"}) {
    Stage stage({.days = 1});
    stage.serve({"--broken", "/" + stage.symbols[3], "--broken-status", status});
    Rehearsal live;
    live.run(stage.live("2024-03-07T15:00", "2024-03-07T23:00"));

    ASSERT_EQ(live.all<market::DayClose>().size(), 1) << live.logged;
    EXPECT_TRUE(live.all<market::DayClose>()[0].stock_bars[2].traded());
    EXPECT_FALSE(live.all<market::DayClose>()[0].stock_bars[3].priced());
    EXPECT_THAT(live.logged, HasSubstr(status == "404" ? "set aside" : "going on without"));
  }
}

TEST(YahooFeed, GoesOnWithOneSoundStockBetweenABrokenAndAnUnknownOne) {
  Stage stage({.days = 1, .history_days = 1});
  stage.serve({"--broken", "/" + stage.symbols[0]});
  Rehearsal live;
  live.run(stage.live("2024-03-07T15:00", "2024-03-07T20:00") +
           Words{"feed.intraday=false", "feed.history_days=0",
                 "feed.symbols=[\"" + stage.symbols[0] + "\", \"" + stage.symbols[1] + "\", \"ZZZ\"]"});

  ASSERT_EQ(live.all<market::DayClose>().size(), 1);
  EXPECT_TRUE(live.all<market::DayClose>()[0].stock_bars[1].traded());
  EXPECT_LT(stage.requests().size(), 150);
}

TEST(VendorsThatListActionsAhead, MayMoveAnExDate) {
  for (const std::string kind : {"eodhd", "alpaca"}) {
    Stage stage({.kind = kind,
                 .days = 5,
                 .history_days = 5,
                 .actions = {{market::make_date(2024, 3, 13), 3, 1, 12}}});
    stage.serve({"--misdated", "2024-03-11", "--misdated-until", stage.spelled("2024-03-08T00:00")});
    Rehearsal live;
    live.run(stage.live("2024-03-07T06:00", "2024-03-14T06:00") +
             Words{"feed.intraday=false", "feed.history_days=0"});

    EXPECT_TRUE(live.equals_backtest(stage.backtest())) << kind;
  }
}

TEST(YahooFeed, RefusesARiskFreeFileThatStartsAfterItsHistory) {
  Stage stage({"yahoo", "2024-03-07", 3, 2});
  stage.serve();
  const auto levels = stage.folder.write("levels.csv", "date,level\n2024-03-08,450\n");
  const Words settings =
      stage.live("2024-03-11T06:00", "2024-03-11T07:00") + Words{"riskfree.file=" + levels.string()};
  Rehearsal live;

  EXPECT_THAT(test::input_error_of([&] { live.run(settings); }),
              HasSubstr("no level on or before 2024-03-07"));
  EXPECT_THAT(live.events, IsEmpty());
}

TEST(YahooFeed, GivesUpOnAReplyThatNeverComesAndAsksAgain) {
  Stage stage({.days = 1});
  stage.serve({"--stall", "3"});
  Rehearsal live;
  live.run(stage.live("2024-03-07T16:00", "2024-03-07T23:00") + Words{"feed.timeout_seconds=1"});

  EXPECT_TRUE(live.equals_backtest(stage.backtest()));
  EXPECT_THAT(live.logged, HasSubstr("no answer in 1 s"));
}

TEST(YahooFeed, TakesTheOfficialCloseAfterACrashBetweenTheLastBarAndTheDaysEnd) {
  Stage stage({.days = 1});
  stage.serve();
  Rehearsal live;
  live.run(stage.live("2024-03-07T16:00", "2024-03-07T18:00"));
  const market::Event close = live.events.back();
  live.events.back() =
      market::Slice{stage.at("2024-03-07T17:00"), false, live.all<market::Slice>().back().stock_bars};
  live.run(stage.live("2024-03-07T18:00", "2024-03-07T19:00"));

  EXPECT_TRUE(live.events.back() == close);
}

TEST(YahooFeed, IgnoresADividendInTheWrongUnit) {
  Stage stage({.actions = {{kFriday, 0, 1, 1e6}}});
  stage.serve();
  Rehearsal live;
  live.run(stage.live("2024-03-07T16:00", "2024-03-08T23:00"));

  EXPECT_TRUE(live.equals_backtest(stage.backtest() + Words{"data.actions="}));
  EXPECT_EQ(live.counts["absurd_dividend"], 1);
}

TEST(YahooFeed, WarmsUpFromFilesAndAsksTheVendorForTheRest) {
  Stage stage({"yahoo", "2024-03-07", 6, 5});
  stage.serve();
  Rehearsal live;
  live.run(stage.live("2024-03-14T16:00", "2024-03-14T23:00") +
           Words{"data.daily=" + (stage.folder / "daily.csv").string(), "data.to=2024-03-11",
                 "feed.history_days=0"});

  EXPECT_TRUE(live.equals_backtest(stage.backtest()));
  EXPECT_EQ(std::ranges::count(live.all<market::DayOpen>(), true, &market::DayOpen::warm_up), 5);
  EXPECT_THAT(live.provenance, testing::AllOf(HasSubstr("daily.csv"), HasSubstr("bar_unit")));

  const auto other_symbols = stage.live("2024-03-15T06:00", "2024-03-15T07:00") + Words{"feed.symbols=NPN"};
  EXPECT_THAT(test::input_error_of([&] { live.run(other_symbols); }), HasSubstr("use a new state folder"));
}

TEST(YahooFeed, GivesABacktestsWarningsOfItsWarmUp) {
  const market::Date missing = market::make_date(2024, 3, 8);
  Stage stage({"yahoo", "2024-03-07", 20, 20, [&](Observation& seen) {
                 const market::Date date = std::chrono::floor<std::chrono::days>(seen.time);
                 return date != missing && (seen.stock != 1 || date < missing);
               }});
  stage.serve();
  const std::string daily = "data.daily=" + (stage.folder / "daily.csv").string();
  const std::string cash =
      "riskfree.file=" + stage.folder.write("cash.csv", "date,level\n2023-01-03,400\n").string();
  files::EventReader backtest(config::load({}, {daily, cash, "market.calendar=XJSE"}), stage.calendar);
  for (std::vector<market::Event> events; backtest.read(events);) continue;
  ASSERT_GE(
      std::ranges::count_if(backtest.summary(), [](const auto& line) { return line.starts_with("warning"); }),
      3);

  Rehearsal live;
  const Words settings =
      stage.live("2024-04-09T01:00", "2024-04-09T02:00") + Words{"feed.intraday=false", cash};
  live.run(settings + Words{daily});
  for (const auto& line : backtest.summary()) EXPECT_THAT(live.logged, HasSubstr("history: " + line));
  EXPECT_THAT(live.provenance, testing::AllOf(HasSubstr(R"("missing_day":1)"), HasSubstr(R"("stopped":1)")));

  Rehearsal from_vendor;
  from_vendor.run(settings);
  EXPECT_EQ(from_vendor.counts["mend_missing_day"], 1);
  EXPECT_EQ(from_vendor.counts["mend_stopped"], 1);
  EXPECT_THAT(from_vendor.logged, HasSubstr("file_doubted"));
}

TEST(EodhdFeed, SamplesBarsFromQuotesAndTakesTheOfficialClose) {
  Stage stage({"eodhd", "2024-03-07", 1});
  stage.serve();
  Rehearsal live;
  live.run(stage.live("2024-03-07T06:00", "2024-03-07T23:00"));

  std::map<std::string, test::CsvRow> truth;
  for (const auto& row : test::read_csv(stage.folder / "bars.csv"))
    truth[row.at("time") + row.at("symbol")] = row;
  std::size_t sampled = 0;
  for (const auto& slice : live.all<market::Slice>()) {
    for (std::size_t stock = 0; stock < slice.stock_bars.size(); ++stock) {
      const auto row = truth.find(stage.calendar.zone().format(slice.end) + stage.symbols[stock]);
      ASSERT_EQ(slice.stock_bars[stock].traded(), row != truth.end());
      if (row == truth.end()) continue;
      const auto bar = market::Bar::flat(std::stod(row->second["close"]), std::stod(row->second["volume"]));
      ASSERT_EQ(slice.stock_bars[stock], (market::StockBar{bar, market::Quality::sampled}));
      ++sampled;
    }
  }
  EXPECT_EQ(sampled, truth.size());
  EXPECT_THAT(live.back_filled, IsEmpty());
  EXPECT_THAT(live.alarms, IsEmpty());
  EXPECT_EQ(live.all<market::DayClose>().at(0).stock_bars[0].bar.high,
            std::stod(test::read_csv(stage.folder / "daily.csv")[0]["high"]));
}

TEST(EodhdFeed, BackFillsTrueBarsForDaysThatItMissed) {
  Stage stage({"eodhd"});
  stage.serve({"--down", stage.spelled("2024-03-07T08:00"), stage.spelled("2024-03-08T18:00")});
  Rehearsal live;
  live.run(stage.live("2024-03-07T06:00", "2024-03-08T23:00"));

  EXPECT_TRUE(live.equals_backtest(stage.backtest()));
}

}  // namespace
}  // namespace indaba::feeds
