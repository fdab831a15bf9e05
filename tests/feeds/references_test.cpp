// riskfree.file and data.actions, as they change under a running feed. The 8th of March 2024 is a Friday.

#include "pushing.hpp"
#include "support/expect.hpp"

namespace indaba::feeds {
namespace {

using testing::DoubleEq;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

class ReferenceFiles : public Pushing {
 protected:
  std::string levels_of(const std::string& rows) const {
    return file_for("riskfree.file", "date,level\n" + rows);
  }
  std::string declare(const std::string& rows) const {
    return file_for("data.actions", "date,symbol,split,dividend\n" + rows);
  }

  std::vector<double> levels() const {
    std::vector<double> all;
    for (const auto& open : live.all<market::DayOpen>()) all.push_back(open.riskfree_level);
    return all;
  }

  std::vector<std::string> adjusted_days() const {
    std::vector<std::string> days;
    for (const auto& open : live.all<market::DayOpen>()) {
      if (!open.adjustments.empty()) days.push_back(market::format_date(open.session.date));
    }
    return days;
  }
};

TEST_F(ReferenceFiles, LeaveCashContinuousWhenTheSeriesIsAddedRebasedOrRemoved) {
  send(closes(7));
  start({levels_of("2024-03-07,400\n2024-03-08,404\n")});
  send(closes(8));
  levels_of("2024-03-08,50\n2024-03-11,51\n");
  send(closes(11));
  start();
  send(closes(12));

  EXPECT_THAT(levels(), ElementsAre(1, DoubleEq(1.01), DoubleEq(1.0302), DoubleEq(1.0302)));
  EXPECT_EQ(live.counts["riskfree_rescaled"], 3);
}

TEST_F(ReferenceFiles, CarryTheLevelUntilANewSeriesBegins) {
  send(closes(7));
  start({levels_of("2024-03-11,400\n2024-03-12,404\n")});
  for (const int day : {8, 11, 12}) send(closes(day));

  EXPECT_THAT(levels(), ElementsAre(1, 1, DoubleEq(1), DoubleEq(1.01)));
}

TEST_F(ReferenceFiles, EarnInterestFromARescaledFileThatIsKeptUpADayInArrears) {
  send(closes(7));
  std::string rows;
  for (const auto& [day, row] :
       {std::pair{8, "2024-03-07,400\n"}, {11, "2024-03-08,404\n"}, {12, "2024-03-11,408\n"}}) {
    rows += row;
    start({levels_of(rows)});
    send(closes(day));
  }

  EXPECT_THAT(levels(), ElementsAre(1, DoubleEq(1), DoubleEq(1.01), DoubleEq(1.02)));
  EXPECT_EQ(live.counts["riskfree_rescaled"], 1);
}

TEST_F(ReferenceFiles, MustGiveALevelForTheFirstDayOfTheHistory) {
  start({levels_of("2024-03-06,400\n"),
         file_for("data.daily", "date,symbol,open,high,low,close,volume\n2024-03-05,AAA,9,9,9,9,1\n")});
  EXPECT_THAT(test::input_error_of([&] { send(closes(7)); }), HasSubstr("no level on or before 2024-03-05"));
  EXPECT_THAT(live.events, IsEmpty());
  EXPECT_THAT(live.provenance, IsEmpty());
}

TEST_F(ReferenceFiles, MustGiveALevelForTheFirstDayThatIsPushed) {
  start({levels_of("2024-03-06,400\n")});
  EXPECT_THAT(send(closes(5)), HasSubstr("no level on or before 2024-03-05"));
  send(closes(6));
  EXPECT_THAT(levels(), ElementsAre(400));
}

TEST_F(ReferenceFiles, DoNotBringBackPastActionsAfterARestartOvernight) {
  const std::string past_split = declare("2020-03-03,AAA,10,0\n");
  start({past_split});
  send(closes(7));
  start({past_split});
  send(R"("actions": [{"symbol": "AAA", "date": "2024-03-08", "dividend": 25}], )" + closes(8, 75));

  EXPECT_THAT(live.all<market::DayOpen>().at(1).adjustments, ElementsAre(market::Adjustment{0, 1, 25, 0.75}));
}

TEST_F(ReferenceFiles, CanMoveOrDeleteAnAction) {
  start({declare("2024-03-08,AAA,2,0\n2024-03-11,BBB,,5\n")});
  send(closes(7));
  declare("2024-03-12,AAA,2,0\n");
  for (const int day : {8, 11, 12}) send(closes(day, day < 12 ? 100 : 50));

  EXPECT_THAT(adjusted_days(), ElementsAre("2024-03-12"));
}

TEST_F(ReferenceFiles, DoNotRepeatAnActionThatIsPutOffByADayTooLate) {
  start({declare("2024-03-08,AAA,2,0\n")});
  for (const int day : {7, 8}) send(closes(day, day < 8 ? 100 : 50));
  start({declare("2024-03-11,AAA,2,0\n")});
  send(closes(11, 50));

  EXPECT_THAT(adjusted_days(), ElementsAre("2024-03-08"));
  EXPECT_EQ(live.counts["moved_action"], 1);
}

TEST_F(ReferenceFiles, MayDeclareTheSameActionOnTwoDaysRunning) {
  start({declare("2024-03-08,AAA,,1\n2024-03-11,AAA,,1\n")});
  for (const int day : {7, 8, 11}) send(closes(day));

  EXPECT_THAT(adjusted_days(), ElementsAre("2024-03-08", "2024-03-11"));
}

TEST_F(Pushing, LetsTheSenderWithdrawAnActionUntilTheDaysFirstTrade) {
  send(closes(6) + R"(, "actions": [{"symbol": "AAA", "date": "2024-03-07", "split": 2}])");
  send(trade("08:50:00", 100, 0) + R"(, "complete_until": )" + at("09:05:00"));
  send(R"("actions": [{"symbol": "AAA", "date": "2024-03-07"}])");
  send(closes(7));

  EXPECT_THAT(live.all<market::DayOpen>().at(1).adjustments, IsEmpty());
}

}  // namespace
}  // namespace indaba::feeds
