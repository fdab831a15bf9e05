#include <gmock/gmock.h>

#include "recording.hpp"
#include "support/expect.hpp"
#include "support/market.hpp"

namespace indaba::model {
namespace {

using testing::ElementsAre;
using testing::HasSubstr;

market::Date date_of(market::Timestamp time) { return std::chrono::floor<std::chrono::days>(time); }

TEST(Model, HasThePapers1332ExpertsWithThreeSectors) {
  Model learner(
      {.clusters = {{"a", {"FIN01"}}, {"b", {"IND03", "FIN01"}}, {"none", {"X"}}, {"c", {"RES06"}}}});
  learner.apply(test::synthetic_events({}).front());
  EXPECT_EQ(learner.experts().size(), 1332);
}

TEST(Model, ADayIs88BarsThenTheFlattenAndTheDailyStep) {
  const auto steps = record(Settings{}, test::synthetic_events({.days = 2}));
  ASSERT_EQ(steps.size(), 180);
  EXPECT_EQ(steps[87].time, market::parse_time("2024-01-08T16:30:00+02:00"));
  EXPECT_THAT(steps[87].weights, testing::Contains(testing::Ne(0)));
  EXPECT_EQ(steps[88].kind, StepKind::flatten);
  EXPECT_THAT(steps[88].weights, testing::Each(0));
  EXPECT_EQ(steps[89].kind, StepKind::daily);
  EXPECT_EQ(steps[89].time, market::parse_time("2024-01-08T17:00:00+02:00"));
  EXPECT_EQ(steps[90].gross, 0) << "nothing is held overnight in the intraday book";
}

TEST(Model, RanksByVolumeWithTiesToTheEarlierName) {
  const auto set_volume = [](market::Observation& seen) { seen.bar.volume = seen.stock == 4 ? 9 : 5; };
  Model learner({.universe = {.size = 3, .liquidity_days = 2}});
  const auto steps =
      record(learner, test::synthetic_events({.days = 9, .intraday = false, .edit = set_volume}));
  EXPECT_THAT(learner.member_symbols(), ElementsAre("FIN01", "FIN02", "RES05"));
  EXPECT_EQ(date_of(steps.at(0).time), market::make_date(2024, 1, 10));
}

TEST(Model, WaitsForADayWhoseFirstStepHasEveryPrice) {
  auto events = test::synthetic_events({});
  const auto first = std::ranges::find_if(events, [](const market::Event& event) {
    return std::holds_alternative<market::Slice>(event) && std::get<market::Slice>(event).in_window;
  });
  std::get<market::Slice>(*first).stock_bars[2] = {};
  EXPECT_EQ(record(Settings{}, events).at(0).time, market::parse_time("2024-01-09T09:15:00+02:00"));
}

TEST(Model, SaysWhyThereIsTooLittleToTrade) {
  const auto events = test::synthetic_events({.days = 4, .intraday = false});
  const auto fault_with = [&](const Settings& settings) {
    return test::input_error_of([&] { record(settings, events); });
  };
  EXPECT_THAT(fault_with({.universe = {.size = 2}}),
              HasSubstr("4 trading days, and the first 250 only rank"));
  EXPECT_THAT(fault_with({}), HasSubstr("needs 5 bars in a row, and there are 4"));
  EXPECT_THAT(fault_with({.universe = {.symbols = {"NPN"}}}), HasSubstr("NPN, which is not in the data"));
}

TEST(Model, ASplitMakesNeitherASignalNorAProfit) {
  const market::Date ex_date = market::make_date(2024, 4, 15);
  const auto split = [&](market::Observation& seen) {
    if (seen.stock != 1 || seen.time < ex_date) return;
    seen.bar = {seen.bar.open / 10, seen.bar.high / 10, seen.bar.low / 10, seen.bar.close / 10,
                seen.bar.volume};
  };
  Settings settings{.experts = {.volatility_of = VolatilityOf::returns, .acceleration_offset = 0}};
  settings.experts.rules.push_back(Rule::bollinger_textbook);
  const auto plain = record(settings, test::synthetic_events({.days = 140, .intraday = false}));
  const auto declared = record(
      settings,
      test::synthetic_events({.days = 140, .intraday = false, .edit = split, .actions = {{ex_date, 1, 10}}}));
  ASSERT_EQ(declared.size(), plain.size());
  for (std::size_t i = 0; i < plain.size(); ++i) {
    ASSERT_NEAR(declared[i].gross, plain[i].gross, 1e-12) << i;
    ASSERT_THAT(declared[i].weights, testing::Pointwise(testing::DoubleNear(1e-9), plain[i].weights)) << i;
  }
}

TEST(Model, AnExpertsWealthDoesNotDependOnWhoElseThereIs) {
  // Eleven windows span two blocks of lanes, and the clusters overlap.
  const auto events = test::synthetic_events({.days = 300, .stocks = 11, .intraday = false});
  const Cluster pair{"pair", {"FIN02", "IND05", "RES09"}};
  Model crowd(
      {.clusters = {{"other", {"FIN01", "FIN02", "RES10"}}, pair},
       .experts = {.short_lookbacks = {2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12}, .long_lookbacks = {5, 20}}});
  Model few(
      {.universe = {.symbols = pair.symbols}, .experts = {.short_lookbacks = {11}, .long_lookbacks = {20}}});
  record(crowd, events);
  record(few, events);

  std::vector<double> in_crowd;
  const auto wealth = crowd.expert_wealth();
  for (std::size_t i = 0; i < wealth.size(); ++i) {
    if (crowd.experts()[i].cluster == "pair" && crowd.experts()[i].n1 == 11) in_crowd.push_back(wealth[i]);
  }
  EXPECT_THAT(in_crowd, testing::Pointwise(testing::DoubleNear(1e-10), few.expert_wealth()));
}

}  // namespace
}  // namespace indaba::model
