#include <cmath>
#include <numeric>

#include <gtest/gtest.h>

#include "base/random.hpp"
#include "recording.hpp"
#include "support/market.hpp"
#include "support/property.hpp"

namespace indaba::model {
namespace {

struct Case {
  Settings settings;
  std::vector<market::Event> events;
};

/// Each stock is ordinary, flat, thin or crashing.
auto roughened(std::uint64_t seed) {
  return [random = base::Random{seed}, seed,
          factors = std::vector<double>(64, 1)](market::Observation& seen) mutable {
    market::Bar& bar = seen.bar;
    double& factor = factors[seen.stock];
    const auto character = (seed + seen.stock) % 4;
    if (character == 1) bar = market::Bar::flat(500);
    if (character == 2) bar = market::Bar::flat(std::ceil(bar.close / 400));
    if (character == 3 && random.below(30) == 0) factor *= random.below(2) == 0 ? 1e-3 : 40;
    bar = {bar.open * factor, bar.high * factor, bar.low * factor, bar.close * factor, bar.volume};
  };
}

/// Any number of stocks, look-backs and overlapping clusters, with every rule and option.
Case any_case(bool rough) {
  const auto seed = *rc::gen::noShrink(rc::gen::resize(100, rc::gen::inRange<std::uint64_t>(0, 1'000'000)));
  base::Random random(seed);
  test::MarketShape shape{.seed = seed, .stocks = 2 + random.below(18), .intraday = random.below(2) == 0};
  shape.days = shape.intraday ? 2 : 50;
  if (rough) shape.edit = roughened(seed);
  Case made{{.universe = {.size = 100}}, test::synthetic_events(shape)};

  auto& experts = made.settings.experts;
  experts.rules.insert(experts.rules.end(), {Rule::bollinger_textbook, Rule::williams_textbook});
  experts.short_lookbacks = {rough ? 1 : 4};
  for (auto more = random.below(11); more > 0; --more) {
    experts.short_lookbacks.push_back(experts.short_lookbacks.back() + 1 + static_cast<int>(random.below(2)));
  }
  experts.long_lookbacks = {6, 17};
  experts.loading = random.below(2) == 0 ? Loading::volatility : Loading::inverse_volatility;
  experts.volatility_of = random.below(2) == 0 ? VolatilityOf::prices : VolatilityOf::returns;
  experts.shrinkage = rough ? 0.5 * static_cast<double>(random.below(3)) : 0.5;
  for (auto clusters = random.below(4); clusters > 0; --clusters) {
    auto& cluster = made.settings.clusters.emplace_back(Cluster{std::to_string(clusters)});
    for (const auto& symbol : std::get<market::StreamStart>(made.events[0]).symbols) {
      if (random.below(2) == 0) cluster.symbols.push_back(symbol);
    }
  }
  return made;
}

TEST(Invariants, ControlsAreZeroCostWithUnitLeverageAndNothingIsNan) {
  EXPECT_TRUE(test::holds([] {
    const Case given = any_case(true);
    Model learner(given.settings);
    for (const auto& step : record(learner, given.events)) {
      double leverage = 0;
      for (const double weight : step.weights) leverage += std::abs(weight);
      RC_ASSERT(std::abs(std::accumulate(step.weights.begin(), step.weights.end(), 0.0)) < 1e-12);
      RC_ASSERT(leverage == 0.0 || std::abs(leverage - 1) < 1e-12);
      RC_ASSERT(std::isfinite(step.gross + step.cost + step.wealth_net + step.look_ahead));
      RC_ASSERT(step.cost >= 0.0 && step.wealth_net >= 0.0);
    }
    for (const double wealth : learner.expert_wealth()) RC_ASSERT(std::isfinite(wealth) && wealth >= 0.0);
  }));
}

/// Gives the stocks each other's names, last for first.
Case reversed(Case given) {
  const auto symbols = std::get<market::StreamStart>(given.events[0]).symbols;
  for (auto& event : given.events) {
    if (auto* slice = std::get_if<market::Slice>(&event)) std::ranges::reverse(slice->stock_bars);
    if (auto* close = std::get_if<market::DayClose>(&event)) std::ranges::reverse(close->stock_bars);
  }
  for (auto& cluster : given.settings.clusters) {
    for (auto& symbol : cluster.symbols)
      symbol = symbols.rbegin()[std::ranges::find(symbols, symbol) - symbols.begin()];
  }
  return given;
}

TEST(Invariants, RenamingTheStocksChangesNothingBeyondRounding) {
  EXPECT_TRUE(test::holds([] {
    const Case given = any_case(false);
    const Case renamed = reversed(given);
    const auto steps = record(given.settings, given.events);
    const auto others = record(renamed.settings, renamed.events);
    RC_ASSERT(steps.size() == others.size());
    for (std::size_t i = 0; i < steps.size(); ++i) {
      RC_ASSERT(std::abs(steps[i].gross - others[i].gross) < 1e-10);
      const std::size_t stocks = steps[i].weights.size() - 1;
      for (std::size_t stock = 0; stock < stocks; ++stock) {
        RC_ASSERT(std::abs(steps[i].weights[stock] - others[i].weights[stocks - 1 - stock]) < 1e-8);
      }
    }
  }));
}

TEST(Invariants, EveryInstructionSetGivesTheSameBitsAndOpensAnothersCheckpoint) {
  EXPECT_TRUE(test::holds([] {
    Case given = any_case(true);
    if (*rc::gen::arbitrary<bool>())
      given.settings.policy = {.kind = PolicyKind::cost_aware, .cost_bp = 1, .prior = 50};
    if (*rc::gen::arbitrary<bool>())
      given.settings.universe = {.size = 4, .liquidity_days = 1, .rerank_days = 1, .history_days = 30};
    const std::span events{given.events};
    const auto cut = *rc::gen::resize(100, rc::gen::inRange<std::size_t>(0, events.size()));
    Model first(given.settings);
    record(first, events.first(cut));
    std::string checkpoint;
    auto saving = base::Archive::writing(checkpoint);
    first.archive(saving);
    const auto expected = record(first, events.subspan(cut));

    for (const auto set : available_instruction_sets()) {
      Model resumed(given.settings, set);
      auto loading = base::Archive::reading(checkpoint);
      resumed.archive(loading);
      RC_ASSERT(loading.exhausted());
      RC_ASSERT(record(resumed, events.subspan(cut)) == expected);
      RC_ASSERT(resumed.expert_wealth() == first.expert_wealth());
    }
  }));
}

TEST(Invariants, ManyStocksGiveTheSameBitsEverywhereAndAgreeWithSumsOverEveryPair) {
  const auto events = test::synthetic_events({.days = 130, .stocks = 100, .intraday = false});
  const auto leaves = std::get<market::DayOpen>(events[241]).session.date;
  Settings settings{.universe = {.size = 100, .memberships = std::vector<market::Membership>{}}};
  for (const auto& symbol : std::get<market::StreamStart>(events[0]).symbols)
    settings.universe.memberships->push_back({symbol});
  settings.universe.memberships->back().to = leaves;
  const auto steps = record(settings, events);
  for (const auto set : available_instruction_sets()) {
    Model model(settings, set);
    EXPECT_TRUE(record(model, events) == steps) << name_of(set);
  }
  settings.experts.always_sums_pairs = true;
  const auto summed = record(settings, events);
  EXPECT_FALSE(summed == steps) << "they should round differently";
  for (std::size_t i = 0; i < steps.size(); ++i) {
    for (std::size_t stock = 0; stock < steps[i].weights.size(); ++stock)
      ASSERT_NEAR(steps[i].weights[stock], summed[i].weights[stock], 1e-11) << "step " << i;
  }
}

/// The mean over its standard error.
double t_statistic(const std::vector<double>& sample) {
  const auto count = static_cast<double>(sample.size());
  const double mean = std::accumulate(sample.begin(), sample.end(), 0.0) / count;
  double squares = 0;
  for (const double value : sample) squares += (value - mean) * (value - mean);
  return mean / std::sqrt(squares / (count - 1) / count);
}

TEST(Invariants, ADriftlessMarketYieldsNoGrossProfitButFoolsTheLookAheadColumn) {
  std::vector<double> gross;
  std::vector<double> look_ahead;
  for (std::uint64_t seed = 1; seed <= 200; ++seed) {
    gross.push_back(0);
    look_ahead.push_back(0);
    for (const auto& step : record(Settings{}, test::synthetic_events({.seed = seed, .days = 2}))) {
      gross.back() += step.gross;
      look_ahead.back() += step.look_ahead;
    }
  }
  EXPECT_LT(std::abs(t_statistic(gross)), 3);
  EXPECT_GT(t_statistic(look_ahead), 10) << "the sample must be large enough to expose look-ahead";
}

}  // namespace
}  // namespace indaba::model
