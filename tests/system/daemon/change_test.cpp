// What an operator changes while the daemon runs, and what subscribers then hear.

#include "bus/socket.hpp"
#include "config/config.hpp"
#include "running.hpp"
#include "support/run_until.hpp"
#include "support/sql.hpp"
#include "wire/learner_messages.hpp"

namespace indaba {
namespace {

using test::read_csv;
using testing::AllOf;
using testing::HasSubstr;
using Words = std::vector<std::string>;

class RunningDaemon : public testing::Test {
 protected:
  void start(Words settings = {}) {
    settings.push_back(test::kPaced);
    services.emplace(study.indabad("run", settings));
    ASSERT_TRUE(test::eventually([&] { return test::status_figure(study, "account_exposure") > 0; }))
        << services->err();
  }

  test::Outcome tell(const std::string& command, const Words& arguments, Words settings = {}) const {
    settings.push_back(test::kPaced);
    Words words = study.indabad(command, settings);
    words.insert(words.end(), arguments.begin(), arguments.end());
    return test::run(words);
  }

  /// Kills the services, runs them to the end, and holds the results against a rerun of the journal.
  std::filesystem::path finish(const Words& settings) {
    services.reset();
    const auto outcome = test::run(study.indabad("run", settings));
    EXPECT_EQ(outcome.status, 0) << outcome.err;
    auto live = study.exported();
    const auto audit = test::run({"indaba", "replay", "--journal", study.state(), "--out", study / "rerun"});
    EXPECT_EQ(audit.status, 0) << audit.out << audit.err;
    EXPECT_EQ(test::first_difference(study / "rerun", live), "");
    return live;
  }

  std::string commands_stored() const {
    return test::sql(study / "state/results.sqlite", "SELECT count(*) FROM commands");
  }

  test::Study study{20};
  std::optional<test::Process> services;
};

TEST_F(RunningDaemon, ShowsAChangeAndAppliesItOnlyWhenTold) {
  ASSERT_NO_FATAL_FAILURE(start());
  const Words settings{"account.max_stock_percent=5", "experts.rules=rsi,macd"};
  EXPECT_THAT(tell("change", {}, settings).out,
              AllOf(HasSubstr("account.max_stock_percent: from 50.0 to 5.0, at once"),
                    testing::ContainsRegex("experts.rules: .*at the next open"), HasSubstr("--yes")));
  EXPECT_EQ(commands_stored(), "0");

  ASSERT_EQ(tell("change", {"--yes"}, settings).status, 0);
  EXPECT_THAT(tell("change", {"--yes"}, settings).out, HasSubstr("Nothing differs"));
  EXPECT_EQ(commands_stored(), "1");
  ASSERT_TRUE(test::eventually([&] {
    return services->err().find("settings_in_force") != std::string::npos;
  })) << services->err();
  EXPECT_THAT(services->err(), HasSubstr("the operator's change: account.max_stock_percent"));
  services.reset();
  const auto refused = test::run(study.indabad("run"));
  EXPECT_EQ(refused.status, 2);
  EXPECT_THAT(refused.err, HasSubstr("indabad change"));

  const auto live = finish(settings);
  EXPECT_EQ(read_csv(live / "controls.csv").at(10), read_csv(study.backtest() / "controls.csv").at(10));
  ASSERT_EQ(test::run({"indaba", "replay", "--config", study.config_file(), "--set", settings[1], "--out",
                       study / "new"})
                .status,
            0);
  EXPECT_EQ(read_csv(live / "controls.csv").back(), read_csv(study / "new/controls.csv").back());
  const auto account = read_csv(live / "account.csv").back();
  EXPECT_LT(std::stod(account.at("exposure")), 6 * 0.06 * std::stod(account.at("equity")));
  ASSERT_EQ(test::run({"indaba", "analyze", live}).status, 0);
  EXPECT_THAT(test::read_file(live / "report.html"),
              HasSubstr("account.max_stock_percent: from 50.0 to 5.0"));
}

TEST_F(RunningDaemon, RefusesAnInvalidChangeWholeAndIgnoresTheOrderOfSymbols) {
  ASSERT_NO_FATAL_FAILURE(start({"universe.symbols=FIN01,IND03,RES05"}));
  const auto change = [&](const std::string& setting) {
    return tell("change", {"--yes"}, {"universe.symbols=RES05,FIN01,IND03", "account.spread_bp=10", setting});
  };
  EXPECT_THAT(change("account.impact=0.5").out, HasSubstr("Nothing differs"));
  for (const auto& [setting, reason] : {std::pair{"account.capital=5", "indabad deposit"},
                                        {"policy.horizon=0", "policy.horizon"},
                                        {"market.bar_minutes=10", "market.bar_minutes cannot change"},
                                        {"universe.symbols=FIN01,NPN", "NPN"}}) {
    const auto outcome = change(setting);
    EXPECT_EQ(outcome.status, 2);
    EXPECT_THAT(outcome.err, HasSubstr(reason));
  }
  // Only the learner knows which signals the stream has.
  const auto signals = study.write("signals.csv", "date,symbol,news\n");
  const auto outcome =
      tell("change", {"--yes"}, {"data.signals=" + signals.string(), "rules.mine.score=news"});
  EXPECT_EQ(outcome.status, 2);
  EXPECT_THAT(outcome.err, HasSubstr("rules.mine.score: unknown name `news`"));
  EXPECT_EQ(commands_stored(), "0");
}

TEST_F(RunningDaemon, SwapsOneStockForAnotherAtTheNextOpenAndChangesTheInterestRate) {
  ASSERT_NO_FATAL_FAILURE(start({"universe.symbols=FIN01,IND03,RES05"}));
  const Words settings{"universe.symbols=FIN02,IND03,RES05", "riskfree.annual_percent=36.5"};
  const auto changed = tell("change", {"--yes"}, settings);
  ASSERT_EQ(changed.status, 0) << changed.err;

  const auto live = finish(settings);
  const auto members = read_csv(live / "members.csv");
  ASSERT_EQ(members.size(), 5);
  EXPECT_EQ(members[3].at("symbol") + members[3].at("change") + members[3].at("reason"), "FIN01outsettings");
  EXPECT_EQ(members[4].at("symbol") + members[4].at("change"), "FIN02in");
  EXPECT_EQ(members[4].at("date"), members[3].at("date"));
  std::map<std::string, double> shares;
  for (const auto& fill : read_csv(live / "fills.csv"))
    shares[fill.at("symbol")] += std::stod(fill.at("quantity"));
  EXPECT_EQ(shares.at("FIN01"), 0);
  EXPECT_NE(shares.at("FIN02"), 0);
  EXPECT_GT(std::stod(read_csv(live / "account.csv").back().at("interest")), 0);
  ASSERT_EQ(test::run({"indaba", "analyze", live}).status, 0);
  EXPECT_THAT(test::read_file(live / "report.html"), HasSubstr("riskfree.annual_percent"));
}

TEST_F(RunningDaemon, TakesEachTransferOnceAndLeavesItOutOfReturns) {
  ASSERT_NO_FATAL_FAILURE(start());
  for (const auto* answer : {"Stored after event", "It was already stored after event"}) {
    const auto outcome = tell("deposit", {"300000000", "--id", "first"});
    ASSERT_EQ(outcome.status, 0);
    EXPECT_THAT(outcome.out, testing::StartsWith(answer));
  }
  ASSERT_EQ(tell("withdraw", {"50000000"}).status, 0);
  EXPECT_THAT(tell("withdraw", {"900000000"}).err, HasSubstr("must leave some"));
  EXPECT_EQ(test::status_figure(study, "account_deposits"), 2.5e8);
  ASSERT_TRUE(test::reaches_event(study, test::status_figure(study, "stored_sequence") + 5));
  EXPECT_NEAR(test::status_figure(study, "account_return"), 0, 0.25);

  const auto live = finish({});
  double cash = 1e8;
  for (const auto& fill : read_csv(live / "fills.csv"))
    cash -= std::stod(fill.at("quantity")) * std::stod(fill.at("price")) + std::stod(fill.at("fees"));
  const auto account = read_csv(live / "account.csv").back();
  EXPECT_NEAR(cash + std::stod(account.at("other")) + 2.5e8, std::stod(account.at("cash")), 1);
}

TEST_F(RunningDaemon, PublishesTargetsWithinTheLimitsAndZerosAsSoonAsItIsToldToFlatten) {
  const auto settings = config::load(study.config_file()).bus;
  bus::Context context(settings);
  bus::Loop loop;
  bus::Socket subscriber(loop.context(), context,
                         {bus::Pattern::subscriber, "", settings.controls, "", {"controls/"}});
  wire::Controls latest;
  subscriber.receive([&](bus::Frames frames) { ASSERT_TRUE(decode(frames[1], latest)); });
  const test::Process learner(study.indabad("learner", {"account.max_stock_percent=5"}));
  services.emplace(study.indabad("ingest", {test::kPaced}));
  ASSERT_TRUE(test::run_until(loop, [&] { return latest.sequence > 20; }));
  services.reset();

  ASSERT_EQ(latest.targets.size(), 7);
  for (std::size_t i = 0; i < 6; ++i)
    EXPECT_EQ(latest.targets[i], std::clamp(latest.intraday[i] + latest.daily[i], -0.05, 0.05));
  ASSERT_EQ(tell("halt", {"--flatten"}).status, 0);
  ASSERT_TRUE(test::run_until(loop, [&] { return latest.account_state == "flattening"; }))
      << "with no bar to wait for";
  EXPECT_TRUE(latest.halted);
  EXPECT_THAT(latest.targets, testing::Each(0));
  EXPECT_THAT(latest.intraday, testing::Contains(testing::Ne(0)))
      << "the model's own weights stay as they were";
}

TEST_F(RunningDaemon, RaisesAnAlertForAFlattenThatADeadStockHoldsUp) {
  for (const char* file : {"bars.csv", "daily.csv"})
    study.write(file, test::run({"awk", "-F,", R"($2 != "FIN01" || $1 < "2024-01-12")", study / file}).out);
  // In four days the daily book has a position in it, and the fifth begins at event 390.
  ASSERT_NO_FATAL_FAILURE(start({"experts.short=1,2", "account.max_daily_loss_percent=0"}));
  ASSERT_TRUE(test::reaches_event(study, 390));
  ASSERT_EQ(tell("halt", {"--flatten"}).status, 0);
  ASSERT_TRUE(test::eventually([&] { return test::status_figure(study, "account_stuck_positions") == 1; }));
  const auto status = tell("status", {});
  EXPECT_EQ(status.status, 1);
  EXPECT_THAT(status.out, AllOf(HasSubstr("the flatten has not finished"), HasSubstr("FIN01 (stuck)"),
                                HasSubstr("delist")));
  EXPECT_TRUE(test::eventually(
      [&] { return services->err().find(R"("event":"flatten_stalled")") != std::string::npos; }));
}

TEST_F(RunningDaemon, SaysWhyACostAwareBookIsFlat) {
  services.emplace(study.indabad("run", {test::kPaced, "policy.kind=cost_aware"}));
  ASSERT_TRUE(test::reaches_event(study, 130));
  const auto why = AllOf(HasSubstr("is short of the 41.0 bp that a round trip costs"), HasSubstr("fades"));
  EXPECT_THAT(tell("status", {}).out, why);
  EXPECT_THAT(services->err(), why);
  const auto page = "http://" + config::load(study.config_file()).monitor.learner_http + "/";
  EXPECT_THAT(test::run({"curl", "-s", "--noproxy", "*", page}).out,
              AllOf(why, HasSubstr("Why the books are as they are")));
}

}  // namespace
}  // namespace indaba
