#include "day/live_day.hpp"

#include <gmock/gmock.h>

#include "config/config.hpp"

namespace indaba::feeds {
namespace {

using namespace std::chrono_literals;
using market::Observation;
using testing::ElementsAre;
using testing::IsEmpty;

/// Two JSE stocks, from the morning of Friday 2024-03-08.
class TheLiveDay : public testing::Test {
 protected:
  static market::Timestamp at(const std::string& time, const std::string& date = "08") {
    return market::parse_time("2024-03-" + date + "T" + time + "+02:00").value();
  }

  /// Arrives at `now`, or else the moment that it ends.
  Outcome report(market::StockId stock, market::Timestamp end, double price = 100,
                 std::optional<market::Timestamp> now = {}) {
    const Outcome outcome =
        day.add({Observation::Kind::bar, stock, end, market::Bar::flat(price, 1)}, now.value_or(end));
    day.reach(end, now.value_or(end));
    day.report(stock, end);
    return outcome;
  }

  void close(market::StockId stock, market::Timestamp now) {
    day.add({Observation::Kind::daily, stock, at("17:00:00"), market::Bar::flat(100, 1)}, now);
    day.reach(at("17:00:00"), now);
    day.settle(stock, market::make_date(2024, 3, 8));
  }

  void trade_until(market::Timestamp end) {
    report(0, end);
    report(1, end);
    ASSERT_EQ(day.release(end).value().until, end);
  }

  market::Calendar calendar = config::load_calendar({"XJSE"});
  LiveDay day{calendar, {{}, true, 0s, 30s, 1h, 15min}, 2, at("17:00:00", "07"), at("06:00:00")};
};

TEST_F(TheLiveDay, ReleasesABarAsSoonAsEveryStockHasReported) {
  report(1, at("09:05:00"));
  report(1, at("09:10:00"), 100, at("09:10:00"));
  EXPECT_FALSE(day.release(at("09:05:01")));
  report(0, at("09:05:00"));

  const Release release = day.release(at("09:05:02")).value();
  EXPECT_EQ(release.until, at("09:05:00"));
  EXPECT_EQ(release.observations.size(), 2);
  EXPECT_THAT(release.missing, IsEmpty());
  EXPECT_FALSE(day.release(at("09:05:02")));
}

TEST_F(TheLiveDay, CountsTheGraceFromTheFirstReportHoweverLateThatIs) {
  EXPECT_FALSE(day.release(at("23:00:00")));
  EXPECT_EQ(day.deadline(), market::Timestamp::max());
  report(0, at("09:05:00"), 100, at("11:00:00"));

  EXPECT_EQ(day.deadline(), at("11:00:30"));
  EXPECT_FALSE(day.release(at("11:00:29")));
  EXPECT_THAT(day.release(at("11:00:30")).value().missing, ElementsAre(1));
}

TEST_F(TheLiveDay, DoesNotWaitForAnExcusedStock) {
  day.excuse(1, true);
  report(0, at("09:05:00"));
  EXPECT_THAT(day.release(at("09:05:00")).value().missing, IsEmpty());
}

TEST_F(TheLiveDay, TellsCorrectionsRepeatsRevisionsAndLateBarsApart) {
  EXPECT_EQ(report(0, at("09:05:00"), 100), Outcome::fresh);
  EXPECT_EQ(report(0, at("09:05:00"), 101), Outcome::correction);
  EXPECT_EQ(day.release(at("09:06:00")).value().observations.at(0).bar.close, 101);

  EXPECT_EQ(report(0, at("09:05:00"), 101), Outcome::repeat);
  EXPECT_EQ(report(0, at("09:05:00"), 102), Outcome::revision);
  EXPECT_EQ(report(1, at("09:05:00")), Outcome::late);
  EXPECT_EQ(report(1, at("09:05:00")), Outcome::repeat);
  EXPECT_EQ(day.waiting(), 0);
}

TEST_F(TheLiveDay, RefusesABarThatHasNotEndedOrIsOutsideTheSession) {
  EXPECT_EQ(report(0, at("09:05:00"), 100, at("09:03:00")), Outcome::premature);
  EXPECT_EQ(report(0, at("17:05:00")), Outcome::outside);
  EXPECT_EQ(report(0, at("10:00:00", "09")), Outcome::outside);
}

TEST_F(TheLiveDay, EndsWithTheLastOfficialCloseAndMovesOnToMonday) {
  trade_until(at("16:50:00"));
  close(0, at("17:01:00"));
  EXPECT_FALSE(day.release(at("17:01:00")));
  day.add({Observation::Kind::trade, 1, at("17:00:20"), market::Bar::flat(100, 1)}, at("17:01:00"));
  close(1, at("17:01:10"));

  const Release release = day.release(at("17:01:10")).value();
  EXPECT_TRUE(release.ends_day);
  EXPECT_EQ(release.observations.at(0).kind, Observation::Kind::trade);
  EXPECT_EQ(release.observations.size(), 3);
  EXPECT_EQ(day.session().open, at("09:00:00", "11"));
}

TEST_F(TheLiveDay, GivesUpOnAnOfficialCloseAtTheDeadline) {
  trade_until(at("16:55:00"));
  close(0, at("17:01:00"));
  EXPECT_EQ(day.deadline(), at("18:00:00"));
  EXPECT_FALSE(day.release(at("17:59:59")));
  EXPECT_THAT(day.release(at("18:00:00")).value().missing, ElementsAre(1));
}

TEST_F(TheLiveDay, StaysOpenThroughAnOutageOverTheCloseUntilLaterDataShowsTheGapIsForGood) {
  trade_until(at("14:00:00"));
  EXPECT_FALSE(day.release(at("09:00:00", "11")));
  report(0, at("09:05:00", "11"));
  EXPECT_FALSE(day.release(at("09:05:29", "11")));
  EXPECT_TRUE(day.release(at("09:05:30", "11")).value().ends_day);
  EXPECT_EQ(day.release(at("09:05:30", "11")).value().until, at("09:05:00", "11"));
}

TEST_F(TheLiveDay, IsSilentOnlyWhenThereShouldBeNews) {
  EXPECT_EQ(day.silent_at(), at("09:15:00"));
  trade_until(at("10:00:00"));
  EXPECT_EQ(day.silent_at(), at("10:15:00"));
  trade_until(at("16:50:00"));
  EXPECT_EQ(day.silent_at(), at("18:15:00"));
  close(0, at("17:01:00"));
  close(1, at("17:01:00"));
  day.release(at("17:01:00"));
  EXPECT_EQ(day.silent_at(), at("09:15:00", "11"));
}

TEST_F(TheLiveDay, PrefersATrueBarToTheSamplesWithinIt) {
  for (const auto* time : {"09:03:00", "09:06:00"}) {
    day.add({Observation::Kind::trade, 0, at(time), market::Bar::flat(99, 1), true}, at(time));
  }
  report(0, at("09:05:00"));
  EXPECT_THAT(day.release(at("09:10:00")).value().observations,
              ElementsAre(testing::Field(&Observation::sampled, false)));
  EXPECT_EQ(day.waiting(), 1);
}

}  // namespace
}  // namespace indaba::feeds
