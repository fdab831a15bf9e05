#include "engine/engine.hpp"

#include <gmock/gmock.h>

#include "engine/explanation.hpp"
#include "engine/variants.hpp"
#include "support/expect.hpp"
#include "support/market.hpp"

namespace indaba::engine {
namespace {

using testing::HasSubstr;

struct Row {
  std::uint64_t event = 0;
  double gross = 0;
  double wealth_net = 0;
  std::map<std::string, double> weights;
  Statement account;

  bool operator==(const Row&) const = default;
};

/// If `restoring`, the engine is replaced after every event by one from its checkpoint.
std::vector<Row> rows_of(const Settings& settings, const std::vector<market::Event>& events,
                         const std::vector<Command>& commands = {}, bool restoring = false) {
  std::vector<Row> rows;
  for (Engine engine(settings, commands); engine.position() < events.size();) {
    const bool relearning = engine.is_relearning();
    const market::Event& event = events[engine.wanted() - 1];
    EXPECT_TRUE(engine.accepts(event));
    for (const auto& decision : engine.apply(event).decisions) {
      Row& row = rows.emplace_back(
          Row{decision.event, decision.step.gross, decision.step.wealth_net, {}, decision.account});
      std::size_t place = 0;
      for (const auto& symbol : engine.model().member_symbols())
        row.weights[symbol] = decision.step.weights[place++];
    }
    if (restoring && !relearning) engine = Engine(settings, commands, engine.checkpoint());
  }
  return rows;
}

Settings small_model() {
  return {.model = {.experts = {.short_lookbacks = {2, 5}, .long_lookbacks = {8}}, .policy = {.prior = 100}}};
}

Command change_after(std::uint64_t event, Settings settings) {
  settings.model.universe.awaits_listings = true;
  return {.after_event = event, .kind = Command::Kind::change, .settings = std::move(settings)};
}

/// Day d has its open at event 2d, and its close at 2d + 1.
std::vector<market::Event> daily_market() {
  return test::synthetic_events({.days = 90, .intraday = false, .reversion = 0.8});
}

TEST(Engine, AfterAChangeOfRulesDecidesAsIfItHadAlwaysHadThemAndTheAccountCarriesOn) {
  const auto events = daily_market();
  Settings other = small_model();
  other.model.experts.rules = {model::Rule::rsi, model::Rule::anticor};
  const auto old_rules = rows_of(small_model(), events);
  const auto new_rules = rows_of(other, events);
  const auto changed = rows_of(small_model(), events, {change_after(100, other)});

  EXPECT_TRUE(std::ranges::equal(std::span{changed}.first(50), std::span{old_rules}.first(50)))
      << "day 50 had opened";
  EXPECT_EQ(changed[50].gross, old_rules[50].gross) << "the book that was published earns the next return";
  for (std::size_t day = 50; day < changed.size(); ++day)
    ASSERT_EQ(changed[day].weights, new_rules[day].weights);
  EXPECT_NE(changed[50].weights, old_rules[50].weights);
  EXPECT_NEAR(changed.back().wealth_net / changed[50].wealth_net,
              new_rules.back().wealth_net / new_rules[50].wealth_net, 1e-12);
  EXPECT_GT(changed[50].account.turnover, changed[49].account.turnover);
}

TEST(Engine, ANewCostTakesEffectAtTheNextStep) {
  Settings cheap = small_model();
  cheap.model.policy.kind = model::PolicyKind::cost_aware;
  Settings dear = cheap;
  dear.model.policy.cost_bp = 5000;
  const auto rows = rows_of(cheap, daily_market(), {change_after(160, dear)});
  EXPECT_NE(rows[78].weights, rows[70].weights);
  EXPECT_EQ(rows.back().weights, rows[78].weights) << "no forecast is worth a trade at that cost";
}

TEST(Engine, ADroppedSymbolIsClosedFromTheNextOpen) {
  Settings all = small_model();
  all.model.universe.symbols = {"FIN01", "FIN02", "IND03"};
  Settings fewer = all;
  fewer.model.universe.symbols.pop_back();
  const auto events = daily_market();
  Engine engine(all, {change_after(101, fewer)});
  while (engine.position() < 101) engine.apply(events[engine.wanted() - 1]);
  ASSERT_NE(engine.account().positions()[2].shares, 0);

  const auto changes = engine.apply(events[101]).member_changes;
  ASSERT_EQ(changes.size(), 1);
  EXPECT_EQ(reason_for(changes[0]), "settings");
  engine.apply(events[102]);
  EXPECT_EQ(engine.account().positions()[2].shares, 0);
}

/// The last stock is not in the stream until the open of `day`, which lists it with its history.
std::vector<market::Event> with_late_listing(std::vector<market::Event> events, std::size_t day) {
  auto& symbols = std::get<market::StreamStart>(events[0]).symbols;
  market::Listing listing{symbols.back()};
  symbols.pop_back();
  for (std::size_t earlier = 1; earlier < day; ++earlier) {
    auto& stock_bars = std::get<market::DayClose>(events[2 * earlier]).stock_bars;
    listing.history.push_back(
        {std::get<market::DayOpen>(events[2 * earlier - 1]).session.date, stock_bars.back().bar});
    stock_bars.pop_back();
  }
  std::get<market::DayOpen>(events[2 * day - 1]).listings.push_back(listing);
  return events;
}

TEST(Engine, AListedStockJoinsAtOnceAndItsHistoryIsReplayed) {
  Engine always(small_model());
  Engine later(small_model());
  const auto events = daily_market();
  const auto listed = with_late_listing(events, 60);
  for (std::size_t i = 0; i < 121; ++i) {
    always.apply(events[i]);
    later.apply(listed[i]);
  }
  const auto opinions = always.opinions(model::Book::daily);
  EXPECT_THAT(later.opinions(model::Book::daily),
              testing::Pointwise(testing::DoubleNear(1e-9), std::vector(opinions.begin(), opinions.end())));
}

TEST(Engine, ACheckpointAtAnyMomentChangesNothingWhateverWasCommanded) {
  auto events = with_late_listing(daily_market(), 45);
  std::get<market::DayOpen>(events[139]).renamings.push_back({0, "ZZZ"});
  Settings aware = small_model();
  aware.model.policy.kind = model::PolicyKind::cost_aware;
  Settings tight = aware;
  tight.account.max_stock_percent = 5;
  tight.model.universe.dropped = {"FIN02"};
  const std::vector<Command> commands{{30, Command::Kind::halt},
                                      {41, Command::Kind::resume},
                                      {50, Command::Kind::transfer, 5e7},
                                      change_after(80, aware),
                                      change_after(121, tight)};
  const auto rows = rows_of(small_model(), events, commands);
  EXPECT_TRUE(rows_of(small_model(), events, commands, true) == rows);
  EXPECT_THAT(rows.back().weights,
              testing::ElementsAre(testing::Key("IND03"), testing::Key("IND04"), testing::Key("RES05"),
                                   testing::Key("RES06"), testing::Key("ZZZ")));
}

TEST(Engine, RefusesAWithdrawalOfAllThereIsAndAModelThatCannotFit) {
  Settings settings = small_model();
  const Engine engine(settings);
  EXPECT_THAT(test::input_error_of([&] { engine.check({.kind = Command::Kind::transfer, .amount = -1e8}); }),
              HasSubstr("must leave some"));
  settings.memory_limit = 1000;
  EXPECT_THAT(test::input_error_of([&] { rows_of(settings, daily_market()); }), HasSubstr("GB of memory"));
}

TEST(Engine, ExplainsAStoredWithdrawalThatOtherSettingsCannotPay) {
  const Command withdrawal{.after_event = 9, .kind = Command::Kind::transfer, .amount = -2e8};
  EXPECT_THAT(test::input_error_of([&] { rows_of(small_model(), daily_market(), {withdrawal}); }),
              HasSubstr("a transfer of -200000000.00 after event 9"));
}

TEST(Engine, AChangeThatWouldHaveTradedBeforeTheRiskFreeSeriesBeganWaitsForIt) {
  auto events = daily_market();
  for (std::size_t day = 1; day <= 10; ++day)
    std::get<market::DayOpen>(events[2 * day - 1]).riskfree_level = 0;
  Settings slow = small_model();
  slow.model.universe = {.size = 3, .liquidity_days = 20};
  Settings quick = slow;
  quick.model.universe.liquidity_days = 5;
  EXPECT_EQ(rows_of(slow, events, {change_after(100, quick)}).size(), 90 - 20);
}

TEST(Engine, TheOrderOfAListIsNoReasonToRelearn) {
  const model::Settings before{.clusters = {{"banks", {"A", "B"}}}, .experts = {.short_lookbacks = {2, 5}}};
  model::Settings after{.clusters = {{"banks", {"B", "A"}}}, .experts = {.short_lookbacks = {5, 2}}};
  EXPECT_FALSE(needs_relearning(before, after));
  after.clusters[0].symbols.pop_back();
  EXPECT_TRUE(needs_relearning(before, after));
}

TEST(Standing, LeavesDepositsOutOfTheGapAndNeverForgetsRuin) {
  Standing standing(100);
  standing.add({.gross = 0.25}, {.equity = 120, .spread = 2, .capital = 100});
  standing.add({}, {.equity = 216, .spread = 2, .deposits = 120, .capital = 200});
  EXPECT_NEAR(standing.gap.account, 0.2 - 0.1, 1e-15);
  EXPECT_NEAR(standing.gap.execution(), 0.1 - 0.25 + 0.02, 1e-15);
  EXPECT_NEAR(standing.account_wealth(), 1.08, 1e-15);

  standing.add({.time = market::make_date(2024, 3, 1)}, {.equity = -5, .capital = 200});
  standing.add({.time = market::make_date(2024, 3, 4)}, {.equity = 50, .capital = 200});
  EXPECT_EQ(standing.ruined_on, market::make_date(2024, 3, 1));
  EXPECT_EQ(standing.account_wealth(), 0);
}

TEST(Variants, EachGetsTheBytesOfAnEngineOfItsOwn) {
  std::vector<Settings> all(5, small_model());
  for (auto& settings : all) settings.model.universe = {.size = 4, .liquidity_days = 1, .rerank_days = 1};
  all[1].account.spread_bp = 1;
  all[2].model.policy.kind = all[3].model.policy.kind = model::PolicyKind::cost_aware;
  all[2].model.policy.cost_bp = 2;
  all[3].account.spread_bp = 1;
  all[4].model.policy = {
      .kind = model::PolicyKind::cost_aware, .cost_bp = 1, .horizon = 2, .prior = 500, .memory_days = 3};
  const auto events = test::synthetic_events({.days = 5, .reversion = 0.9});
  Variants variants(all);
  for (const auto& event : std::span{events}.first(events.size() - 1)) variants.apply(event);
  for (std::size_t i = 0; i < all.size(); ++i) {
    const Row alone = rows_of(all[i], events).back();
    EXPECT_EQ(variants.account(i).statement(), alone.account) << i;
    EXPECT_EQ(variants.steps(i).back().wealth_net, alone.wealth_net) << i;
    EXPECT_GT(alone.account.turnover, 0) << i;
  }
}

TEST(Explanation, SaysWhyABookIsFlat) {
  Settings settings{.model = {.policy = {.kind = model::PolicyKind::cost_aware}},
                    .account = {.transfer_tax_percent = 0.25}};
  Engine engine(settings);
  const auto events = test::synthetic_events({.days = 3});
  while (engine.position() + 10 < events.size()) engine.apply(events[engine.position()]);
  EXPECT_THAT(explain_books(engine.model(), true),
              testing::ElementsAre(
                  testing::MatchesRegex("The intraday book is flat: the strongest forecast, [A-Z0-9]+ .* bp, "
                                        "is short of the 41.0 bp that a round trip costs"),
                  testing::MatchesRegex("The intraday book trusts .*; fades .*"),
                  "The daily book is flat: still measuring risk, for 19 more days"));
  while (engine.position() < events.size()) engine.apply(events[engine.position()]);
  EXPECT_THAT(explain_books(engine.model(), true).front(), HasSubstr("closed overnight"));
}

}  // namespace
}  // namespace indaba::engine
