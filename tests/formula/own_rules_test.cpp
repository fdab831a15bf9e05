// Users' rules inside the model.

#include <gmock/gmock.h>

#include "base/error.hpp"
#include "model/recording.hpp"
#include "support/market.hpp"

namespace indaba::model {
namespace {

using testing::DoubleNear;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::Pointwise;

using Events = std::vector<market::Event>;

Settings with_only(std::vector<formula::OwnRule> rules) {
  return {.experts = {.rules = {}}, .own_rules = std::move(rules)};
}

/// Daily bars of four stocks that cost 10, 20, 30 and 40, with a row of the signal `x` for each day.
Events days_with(const std::vector<std::vector<double>>& x) {
  Events events =
      test::synthetic_events({.days = static_cast<int>(x.size()), .stocks = 4, .intraday = false});
  std::get<market::StreamStart>(events[0]).signals = {"unused", "x"};
  auto row = x.begin();
  for (auto& event : events) {
    auto* close = std::get_if<market::DayClose>(&event);
    if (close == nullptr) continue;
    for (market::StockId stock = 0; stock < 4; ++stock) {
      close->stock_bars[stock].bar = market::Bar::flat(10 * (stock + 1), 100);
      if (!std::isnan((*row)[stock])) close->signals.push_back({stock, 1, (*row)[stock]});
    }
    ++row;
  }
  return events;
}

std::vector<double> last_opinions(const Settings& settings, const Events& events) {
  Model model(settings);
  record(model, events);
  const auto opinions = model.opinions(Book::daily);
  return {opinions.begin(), opinions.end()};
}

TEST(OwnRules, AScoreIsDemeanedAndScaledAndAnUndefinedOneGetsNothing) {
  EXPECT_THAT(last_opinions(with_only({{.name = "a", .score = "x"}}), days_with({{1, NAN, 2, 6}})),
              Pointwise(DoubleNear(1e-15), {-2.0 / 6, 0.0, -1.0 / 6, 3.0 / 6}));
  EXPECT_THAT(last_opinions(with_only({{.name = "a", .score = "x"}}), days_with({{1e308, 1e308, -1e308, 0}})),
              testing::Each(0));
}

TEST(OwnRules, ACallIsMadeFromTheFirstBarAndHeldWhenBothOrNeitherAreTrue) {
  // Flat prices have the least volatility, which is in proportion to the price.
  const Settings settings = with_only({{.name = "a", .buy = "x > 0", .sell = "x < 0 or x == 9"}});
  const std::vector held{0.125, -0.5, 0.375, 0.0};
  EXPECT_THAT(last_opinions(settings, days_with({{1, -1, 1, 9}})), Pointwise(DoubleNear(1e-15), held));
  EXPECT_THAT(last_opinions(settings, days_with({{1, -1, 1, 9}, {9, 9, 0, 0}})),
              Pointwise(DoubleNear(1e-15), held));
}

TEST(OwnRules, TheirExpertsFollowTheBuiltInOnes) {
  Model model({.experts = {.rules = {Rule::rsi}, .short_lookbacks = {4}},
               .own_rules = {{.name = "a", .score = "n + n2", .n2 = {9, 3}}, {.name = "b", .sell = "1"}}});
  model.apply(days_with({{0, 0, 0, 0}}).front());
  EXPECT_THAT(model.experts(),
              ElementsAre(Expert{"rsi", "all", 4}, Expert{"a", "all", 4, 9}, Expert{"b", "all"}));
}

TEST(OwnRules, AStreamThatLacksTheirSignalIsRefusedAtItsStart) {
  Model model(with_only({{.name = "a", .score = "y"}}));
  EXPECT_THAT([&] { model.apply(days_with({{0, 0, 0, 0}}).front()); },
              testing::ThrowsMessage<InputError>(HasSubstr("rules.a.score: unknown name `y`")));
}

TEST(OwnRules, ThoseThatDoNothingAreNamedWithTheReason) {
  Model model(with_only({{.name = "fine", .score = "close"},
                         {.name = "level", .score = "1"},
                         {.name = "long", .score = "sma(close, 100)"},
                         {.name = "shy", .buy = "close < 0"},
                         {.name = "void", .score = "log(-close)"}}));
  record(model, test::synthetic_events({.days = 2}));
  const auto lines = model.idle_rules();
  ASSERT_EQ(lines.size(), 8);
  EXPECT_EQ(lines[0],
            "rule level never trades in the intraday book: it has given every stock the same score");
  EXPECT_EQ(lines[2], "rule long is never defined in the intraday book: it needs 100 bars, and a day has 88");
  EXPECT_THAT(lines[3], HasSubstr("long is never defined in the daily book: it needs 100 bars"));
  EXPECT_THAT(lines[5], HasSubstr("shy never trades in the daily book: it has called neither"));
  EXPECT_THAT(lines[7], HasSubstr("void is never defined"));
}

TEST(OwnRules, ACheckpointAtAnyEventLosesNothingThroughSplitsAndChangesOfMembers) {
  const market::Date monday = market::make_date(2024, 1, 22);
  Events events = test::synthetic_events({.days = 30,
                                          .stocks = 9,
                                          .intraday = false,
                                          .actions = {{monday, 1, 2}, {monday, 4, 3}, {monday, 7, 2}}});
  std::get<market::StreamStart>(events[0]).signals = {"x"};
  for (std::uint32_t i = 0; i < events.size(); ++i) {
    if (auto* close = std::get_if<market::DayClose>(&events[i])) close->signals = {{i % 9, 0, std::sin(i)}};
  }
  Settings settings = with_only({{.name = "a", .score = "ema(x, 2) * stddev(close, n)", .n = {2, 5}},
                                 {.name = "b", .buy = "close > sma(close, 3)", .sell = "delay(x, 2) < 0"}});
  settings.universe = {.size = 7, .liquidity_days = 1, .rerank_days = 6, .history_days = 8};
  const auto expected = record(settings, events);
  ASSERT_NE(expected.back().gross, 0);

  std::vector<Recorded> steps;
  Model model(settings);
  for (const auto& event : events) {
    std::ranges::copy(record(model, {&event, 1}), std::back_inserter(steps));
    std::string saved;
    auto writer = base::Archive::writing(saved);
    model.archive(writer);
    model = Model(settings);
    auto reader = base::Archive::reading(saved);
    model.archive(reader);
  }
  EXPECT_TRUE(steps == expected);
}

}  // namespace
}  // namespace indaba::model
