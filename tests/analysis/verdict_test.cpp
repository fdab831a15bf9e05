#include "analysis/verdict.hpp"

#include <gmock/gmock.h>

#include "analysis/json.hpp"
#include "synthetic_run.hpp"

namespace indaba::analysis {
namespace {

using test::analyzed;
using test::synthetic_run;
using testing::Contains;
using testing::HasSubstr;

class Judging : public testing::Test {
 protected:
  /// Replaces the profits with mu + 0.001 i^lambda z, where z is 1 and -1 in turn.
  Verdict with_profits(double mu, double lambda, double cost = 0) {
    double period = 0, sign = 1;
    for (auto& [step, account] : run.steps) {
      step.gross = mu + 0.001 * std::pow(++period, lambda) * (sign = -sign);
      step.net = step.gross - cost;
    }
    return with_account(mu - cost, lambda);
  }

  /// Gives the account such returns over cash, which earns `interest` a day after the first.
  Verdict with_account(double mu, double lambda, double interest = 0) {
    double period = 0, sign = 1, equity = run.config.account.capital;
    for (auto& [step, account] : run.steps) {
      step.cash_index = std::pow(1 + interest, period);
      if (period > 0) equity *= 1 + interest + mu + 0.001 * std::pow(period, lambda) * (sign = -sign);
      account = {.equity = equity, .turnover = period++, .capital = run.config.account.capital};
    }
    return verdict_of(analyzed(run, options));
  }

  void stay_in_cash() {
    for (auto& [step, account] : run.steps)
      account = {.equity = run.config.account.capital, .capital = run.config.account.capital};
  }

  analysis::Run run = synthetic_run({.days = 64, .intraday = false});
  Options options;
};

TEST_F(Judging, NamesALossAndItsCause) {
  EXPECT_EQ(with_profits(0.001, -0.5, 0.002).headline,
            "The strategy loses money, because trading costs more than its forecasts are worth.");
  EXPECT_THAT(with_profits(0.00002, 0, 0.002).headline, HasSubstr("has no clear gain before them"));
  EXPECT_EQ(with_profits(-0.001, -0.5).headline, "The strategy loses money, even before costs.");
}

TEST_F(Judging, FindsNoProfitToVanishIfCompoundingLosesIt) {
  for (auto& [step, account] : run.steps) step.gross = step.net = 0;
  run.steps[20].step.gross = run.steps[20].step.net = 0.105;
  run.steps[21].step.gross = run.steps[21].step.net = -0.1;
  const auto verdict = verdict_of(analyzed(run));
  EXPECT_THAT(verdict.headline, HasSubstr("even before costs"));
  EXPECT_THAT(verdict.findings.at(2).text, HasSubstr("would not gain even at no cost"));
}

TEST_F(Judging, SaysThatAnAccountNeverTraded) {
  EXPECT_THAT(verdict_of(analyzed(run)).findings.at(0).text, HasSubstr("% in the paper account"));
  stay_in_cash();
  EXPECT_THAT(verdict_of(analyzed(run)).findings.at(0).text, HasSubstr("the paper account never traded"));
}

TEST_F(Judging, WeighsTheEvidenceForAGain) {
  EXPECT_EQ(with_profits(0.001, -0.5).outcome, Outcome::statistical_arbitrage);
  EXPECT_EQ(with_profits(0.001, 0.3).outcome, Outcome::could_be_luck);
  // t(-lambda) is near 1.2: above the paper's critical value, and below 1.645.
  EXPECT_EQ(with_profits(0.001, -0.12).outcome, Outcome::weak_evidence);
  options.periods = 10;
  EXPECT_EQ(with_profits(0.001, -0.5).outcome, Outcome::not_testable);
}

TEST_F(Judging, SpeaksOfNoGainThatOnlyTheModelMade) {
  ASSERT_EQ(with_profits(0.001, -0.5).outcome, Outcome::statistical_arbitrage);
  const auto losing = with_account(-0.001, 0);
  EXPECT_EQ(losing.outcome, Outcome::loses);
  EXPECT_THAT(losing.headline, HasSubstr("loses money in the paper account"));
  EXPECT_THAT(test::text_on(losing.findings, "After costs"), HasSubstr("in the model alone"));
  EXPECT_THAT(with_account(-0.0001, 0, 0.0003).headline, HasSubstr("earns less than cash"));
  stay_in_cash();
  EXPECT_EQ(verdict_of(analyzed(run)).outcome, Outcome::no_trades);
}

TEST_F(Judging, JudgesACostAwareRunByItsAccountOverCash) {
  with_profits(0.01, -0.5);
  run.config.model.policy.kind = model::PolicyKind::cost_aware;
  EXPECT_EQ(with_account(-0.001, 0).headline, "The account loses money.");
  EXPECT_EQ(with_account(-0.0001, 0, 0.0003).headline, "The account earns less than cash.");
  EXPECT_EQ(with_account(0.00003, 0, 0.0003).outcome, Outcome::could_be_luck);
  EXPECT_EQ(with_account(0.002, 0.2).outcome, Outcome::weak_evidence);
  with_profits(-0.01, 0);
  EXPECT_EQ(with_account(0.001, -0.5, 0.0003).outcome, Outcome::statistical_arbitrage);
}

TEST(Verdict, ExplainsACostAwareBookThatStaysFlat) {
  const auto verdict =
      verdict_of(analyzed(synthetic_run({.days = 40, .intraday = false}, {"policy.kind=cost_aware"})));
  EXPECT_EQ(verdict.outcome, Outcome::no_trades);
  EXPECT_THAT(verdict.headline, HasSubstr("No forecast beat the cost"));
  EXPECT_THAT(test::text_on(verdict.findings, "Policy"), HasSubstr("is short of"));
}

TEST_F(Judging, GivesARuinedAccountOneFigureAndItsDayEvenIfItRecovers) {
  with_profits(0.001, -0.5);
  run.steps[2].account.equity = -1;
  const auto result = analyzed(run);
  const auto verdict = verdict_of(result);
  EXPECT_EQ(verdict.headline, "The paper account was ruined on 2024-01-10.");
  EXPECT_THAT(test::text_on(verdict.findings, "Return"), HasSubstr("-100.0% in the paper account"));
  EXPECT_EQ(result.track("account")->wealth.back(), 0);
  EXPECT_EQ(result.track("account")->performance.max_drawdown, 1);
  EXPECT_THAT(to_json(result), HasSubstr(R"("ruined_on": "2024-01-10")"));
}

TEST_F(Judging, SaysHowMuchOfTheProfitCameOnTheDaysOfAWarning) {
  stay_in_cash();
  for (std::size_t day = 2; day < run.steps.size(); ++day) run.steps[day].account.equity *= day < 30 ? 8 : 16;
  const auto on_data = [this] { return test::text_on(verdict_of(analyzed(run)).findings, "Data"); };
  run.data.warnings.cases = {{"jump", "NOT A MEMBER", "2024-01-11"},
                             {"outside_hours", run.universe[0], "2024-01-11"}};
  EXPECT_EQ(on_data(), "(no such finding)");
  run.data.warnings.cases.push_back({"jump", run.universe[0], "2024-01-10T10:00:00+02:00"});
  EXPECT_THAT(
      on_data(),
      testing::AllOf(
          HasSubstr("warnings on 1 day"), HasSubstr("large jumps"), HasSubstr(run.universe[0]),
          HasSubstr("the account made +700.0% then and +100.0% on the other days, so 75.0% of its profit")));
}

TEST_F(Judging, ShowsAnEdgeThatHasFaded) {
  run.config.model.policy.kind = model::PolicyKind::cost_aware;
  with_account(0, 0);
  for (std::size_t day = 0; day < run.steps.size(); ++day)
    run.steps[day].account.equity = run.config.account.capital * (day < 9 ? 1 : 1.5);
  EXPECT_EQ(test::text_on(verdict_of(analyzed(run)).findings, "Two halves"),
            "+50.0% over cash until 2024-02-20, and 0% since");
}

TEST_F(Judging, IgnoresTheLookAheadCurve) {
  const auto before = verdict_of(analyzed(run));
  for (auto& [step, account] : run.steps) step.look_ahead = 0.1;
  const auto after = verdict_of(analyzed(run));
  EXPECT_EQ(after.headline, before.headline);
  for (std::size_t i = 0; i < before.findings.size(); ++i)
    EXPECT_EQ(after.findings.at(i).text, before.findings[i].text);
}

TEST_F(Judging, SaysWhenTheProfitsAreNotTheLearners) {
  EXPECT_THAT(analyzed(run).notes, testing::IsEmpty());
  run.steps[20].step.gross += 0.01;
  EXPECT_THAT(analyzed(run).notes, Contains(HasSubstr("other profits than pnl.csv in 1 step")));
}

}  // namespace
}  // namespace indaba::analysis
