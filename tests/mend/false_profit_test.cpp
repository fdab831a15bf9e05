// A repair or an action must never make money.

#include <gmock/gmock.h>

#include "config/config.hpp"
#include "mend/stream_builder.hpp"
#include "support/expect.hpp"

namespace indaba::mend {
namespace {

using market::Adjustment;
using market::Bar;
using market::Observation;
using testing::ElementsAre;
using testing::IsEmpty;

constexpr market::StockId kNpn = 0;
constexpr market::StockId kSbk = 1;

const market::Calendar& calendar_named(const std::string& name) {
  static const auto jse = config::load_calendar({"XJSE"});
  static const auto nyse = config::load_calendar({"XNYS"});
  return name == "XJSE" ? jse : nyse;
}

/// Two stocks in March 2018, whose 1st was a Thursday.
class Stream {
 public:
  explicit Stream(MendingRules rules = {}, const std::string& calendar = "XJSE")
      : calendar_(&calendar_named(calendar)), rules_(std::move(rules)), builder_(fresh_builder()) {}

  void announce(unsigned day, market::CorporateAction action, ActionOrigin origin = {}) {
    action.ex_date = market::make_date(2018, 3, day);
    builder_.announce(action, std::move(origin));
  }

  void daily(unsigned day, Bar bar, market::StockId stock = kNpn) {
    builder_.add({Observation::Kind::daily, stock, session(day).close, bar}, events);
  }
  void daily(unsigned day, double close, market::StockId stock = kNpn) {
    daily(day, Bar::flat(close, 8), stock);
  }

  void bar(unsigned day, int minute, double close, market::StockId stock = kNpn) {
    builder_.add({Observation::Kind::bar, stock, time(day, minute), Bar::flat(close, 8)}, events);
  }
  void wait_until(unsigned day, int minute) { builder_.advance_to(time(day, minute), events); }

  /// NPN's official bar.
  Bar close_day() {
    builder_.close_day(events);
    return std::get<market::DayClose>(events.back()).stock_bars[kNpn].bar;
  }

  void restart() {
    const std::string memory = builder_.memory();
    builder_ = fresh_builder();
    for (const auto& event : events) builder_.resume_after(event);
    builder_.recall(memory);
  }

  std::vector<Adjustment> adjustments() const {
    std::vector<Adjustment> all;
    for (const auto& event : events) {
      if (const auto* open = std::get_if<market::DayOpen>(&event))
        all.insert(all.end(), open->adjustments.begin(), open->adjustments.end());
    }
    return all;
  }

  /// The largest factor between two of NPN's prices in a row, as a holder books them.
  double largest_move() const {
    double last = 0;
    double largest = 1;
    const auto book = [&](const std::vector<market::StockBar>& stock_bars) {
      const double close = stock_bars[kNpn].bar.close;
      if (last > 0) largest = std::max({largest, close / last, last / close});
      last = close;
    };
    for (const auto& event : events) {
      if (const auto* slice = std::get_if<market::Slice>(&event)) book(slice->stock_bars);
      if (const auto* close = std::get_if<market::DayClose>(&event)) book(close->stock_bars);
      if (const auto* open = std::get_if<market::DayOpen>(&event)) {
        for (const auto& adjustment : open->adjustments) last *= adjustment.price_factor;
      }
    }
    return largest;
  }

  std::uint64_t count(Problem problem) const { return builder_.findings().count(problem); }

  std::vector<market::Event> events;

 private:
  StreamBuilder fresh_builder() const { return {*calendar_, {}, {"NPN", "SBK"}, market::CashRate{}, rules_}; }
  market::Session session(unsigned day) const {
    return calendar_->session_from(market::make_date(2018, 3, day));
  }
  market::Timestamp time(unsigned day, int minute) const {
    return session(day).open + std::chrono::minutes{minute};
  }

  const market::Calendar* calendar_;
  MendingRules rules_;
  StreamBuilder builder_;
};

double close_after_10000(double close, const MendingRules& rules = {}, const std::string& calendar = "XJSE") {
  Stream stream(rules, calendar);
  stream.daily(1, 10'000);
  stream.daily(2, close);
  return stream.close_day().close;
}

TEST(UnitFlips, AreMendedOnlyIfTheMoveIsThenOrdinary) {
  for (const double crash : {400.0, 300.0, 200.0, 130.0, 75.0, 50.0, 10.0, 300'000.0, 5e6})
    EXPECT_EQ(close_after_10000(crash), crash);
  EXPECT_EQ(close_after_10000(112), 11'200);
  EXPECT_EQ(close_after_10000(85), 8'500);
  EXPECT_EQ(close_after_10000(1'020'000), 10'200);
}

TEST(UnitFlips, AreMendedOnlyWhereThereAreTwoUnitsUnlessToldOtherwise) {
  EXPECT_EQ(close_after_10000(101, {}, "XNYS"), 101);
  EXPECT_EQ(close_after_10000(101, {.mends_units = true}, "XNYS"), 10'100);
  EXPECT_EQ(close_after_10000(101, {.mends_units = false}), 101);
}

TEST(UnitFlips, MayEndOnTheDayOfACrash) {
  Stream stream;
  stream.daily(1, 10'000);
  stream.daily(2, 100);
  stream.daily(5, 5'000);
  EXPECT_EQ(stream.close_day().close, 5'000);
}

TEST(FirstEdition, TakesACrashForAFlipAndAppliesEverySplit) {
  EXPECT_EQ(close_after_10000(300, {.first_edition = true}, "XNYS"), 30'000);
  Stream stream({.first_edition = true});
  stream.announce(2, {.split = 4});
  stream.daily(1, 100);
  stream.daily(2, 100);
  stream.close_day();
  EXPECT_THAT(stream.adjustments(), ElementsAre(Adjustment{kNpn, 4, 0, 0.25}));
}

TEST(Splits, AreAppliedOnlyIfThePricesShowThem) {
  for (const double split : {1.1, 1.2, 1.5, 2.0, 4.0, 100.0, 0.5, 0.1, 0.01}) {
    for (const bool shown : {true, false}) {
      Stream stream;
      stream.announce(2, {.split = split});
      stream.daily(1, 100);
      stream.daily(2, 50, kSbk);
      stream.daily(2, shown ? 101 / split : 101);
      stream.close_day();
      EXPECT_NEAR(stream.largest_move(), 1.01, 1e-9) << split;
      EXPECT_EQ(stream.adjustments().size(), shown ? 1 : 0) << split;
      EXPECT_EQ(stream.count(Problem::split_not_in_prices), shown ? 0 : 1) << split;
    }
  }
}

TEST(Splits, AreJudgedEvenIfTheUnitFlipsThatDay) {
  for (const double close : {101.0, 25.25}) {
    Stream stream;
    stream.announce(2, {.split = 4});
    stream.daily(1, 10'000);
    stream.daily(2, close);
    stream.close_day();
    EXPECT_NEAR(stream.largest_move(), 1.01, 1e-9) << close;
  }
}

TEST(Splits, LeaveTheirDividendWhenTheyAreWithdrawn) {
  Stream stream;
  stream.announce(2, {.split = 4, .dividend = 1});
  stream.daily(1, 100);
  stream.daily(2, 99);
  stream.close_day();
  EXPECT_THAT(stream.adjustments(), ElementsAre(Adjustment{kNpn, 1, 1, 0.99}));
}

TEST(Splits, OnADayWithoutAPriceAreUndoneWhenOneComes) {
  for (const bool restarts : {false, true}) {
    Stream stream;
    stream.announce(2, {.split = 4});
    stream.daily(1, 100);
    stream.daily(2, 50, kSbk);
    stream.close_day();
    if (restarts) stream.restart();
    stream.daily(5, 101);
    EXPECT_EQ(stream.close_day().close, 101);
    EXPECT_NEAR(stream.largest_move(), 1.01, 1e-9);
  }
}

TEST(Splits, AreJudgedByTheFirstBarButNeverByALaterOne) {
  const auto day_of_split = [](int minute, double close, bool waits) {
    Stream stream;
    stream.announce(2, {.split = 4});
    stream.bar(1, 5, 100);
    stream.bar(2, 5, 50, kSbk);
    if (waits) stream.wait_until(2, minute - 5);
    stream.bar(2, minute, close);
    stream.close_day();
    return stream.events;
  };
  const auto opening = [](const std::vector<market::Event>& events) {
    const auto is_open = [](const auto& event) { return std::holds_alternative<market::DayOpen>(event); };
    return std::get<market::DayOpen>(*std::find_if(events.rbegin(), events.rend(), is_open));
  };
  EXPECT_THAT(opening(day_of_split(5, 101, false)).adjustments, IsEmpty());
  EXPECT_EQ(opening(day_of_split(10, 101, false)), opening(day_of_split(10, 25, false)));
  EXPECT_EQ(day_of_split(10, 101, false), day_of_split(10, 101, true)) << "files and a live feed differ";
}

TEST(Splits, ThatALaterBarBeliesMakeNoMoney) {
  for (const bool restarts : {false, true}) {
    Stream stream;
    stream.announce(2, {.split = 4});
    stream.bar(1, 5, 100);
    stream.bar(2, -10, 100);
    stream.bar(2, 5, 50, kSbk);
    stream.bar(2, 30, 101);
    stream.wait_until(2, 30);
    if (restarts) stream.restart();
    stream.bar(2, 35, 102);
    EXPECT_EQ(stream.close_day(), (Bar{25.25, 25.5, 25.25, 25.5, 64}));
    if (restarts) stream.restart();
    stream.bar(5, 5, 103);
    EXPECT_EQ(stream.close_day().close, 103);
    EXPECT_NEAR(stream.largest_move(), 1.01, 1e-9);
  }
}

TEST(Splits, RestateAnOpenFromBeforeThem) {
  Stream stream;
  stream.announce(2, {.split = 2});
  stream.daily(1, 100);
  stream.daily(2, {100, 104, 49, 51, 8});
  EXPECT_EQ(stream.close_day(), (Bar{50, 52, 49, 51, 8}));
}

TEST(Dividends, ThatAreLargeMustShowInThePrices) {
  for (const double close : {61.0, 101.0}) {
    Stream stream;
    stream.announce(2, {.dividend = 40});
    stream.daily(1, 100);
    stream.daily(2, close);
    stream.close_day();
    EXPECT_LT(stream.largest_move(), 1.02);
    EXPECT_EQ(stream.count(Problem::dividend_not_in_prices), close > 100 ? 1 : 0);
  }
}

TEST(Dividends, ThatAreAbsurdStopAFileButNotAFeed) {
  const auto after = [](double dividend, const ActionOrigin& origin) {
    Stream stream;
    stream.announce(2, {.dividend = dividend}, origin);
    stream.daily(1, 100);
    stream.daily(2, 40);
    stream.close_day();
    return stream.count(Problem::absurd_dividend) == 1 && stream.adjustments().empty() ? "ignored" : "paid";
  };
  EXPECT_STREQ(after(60, {}), "paid");
  EXPECT_STREQ(after(60, {.by_vendor = true}), "ignored");
  EXPECT_STREQ(after(100, {}), "ignored");
  EXPECT_THAT(test::input_error_of([&] { after(100, {"a.csv:2"}); }), testing::StartsWith("a.csv:2: NPN"));
}

TEST(Splits, WithTheWrongRatioAreAppliedButWarnedOf) {
  for (const double declared : {3.0, 4.0}) {
    Stream stream;
    stream.announce(2, {.split = declared});
    stream.daily(1, 10'000);
    stream.daily(2, 2'500);
    EXPECT_EQ(stream.close_day().close, 2'500);
    EXPECT_EQ(stream.count(Problem::jump), declared == 3 ? 1 : 0);
  }
}

TEST(Delistings, KeepTheirPriceAndEndTheStocksBars) {
  for (const double price : {0.0, 1'000.0, 12'000.0}) {
    Stream stream;
    stream.announce(2, {.delisted_at = price});
    stream.announce(6, {.dividend = 5});
    stream.daily(1, 10'000);
    stream.daily(2, 9'000);
    EXPECT_EQ(stream.close_day(), Bar::flat(10'000));
    EXPECT_EQ(stream.count(Problem::after_delisting), 1);
    EXPECT_EQ(stream.count(Problem::jump), price == 1'000 ? 1 : 0) << "a digit may be missing";
    stream.daily(5, 50, kSbk);
    stream.close_day();
    stream.events.erase(stream.events.begin(), stream.events.end() - 2);
    stream.restart();
    stream.daily(6, 50, kSbk);
    stream.daily(6, 8'000);
    EXPECT_EQ(stream.close_day(), Bar::flat(10'000));
    EXPECT_THAT(stream.adjustments(), IsEmpty());
  }
}

}  // namespace
}  // namespace indaba::mend
