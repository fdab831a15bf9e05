// Holds the product to the reference, over random markets and settings. A failure names its seed. To search
// further, set INDABA_SEEDS to a multiple of the usual number of seeds, such as 100.

#include <cstdlib>

#include <gtest/gtest.h>

#include "base/error.hpp"
#include "model/model.hpp"
#include "reference/options_of.hpp"
#include "reference/plain_model.hpp"
#include "reference/random_case.hpp"

namespace indaba::reference {
namespace {

Entry entry_of(const model::Step& step, const model::Model& product, std::size_t stocks) {
  Entry entry{.kind = std::string{name_of(step.kind)},
              .time = step.time,
              .gross = step.gross,
              .cost = {step.cost.direct, step.cost.spread, step.cost.impact},
              .look_ahead = step.look_ahead,
              .wealth = step.wealth,
              .wealth_net = step.wealth_net,
              .cash_index = step.cash_index,
              .weights = Weights(stocks + 1)};
  for (std::size_t i = 0; i + 1 < step.weights.size(); ++i)
    entry.weights[product.members()[i]] = step.weights[i];
  entry.weights.back() = step.weights.back();
  return entry;
}

Results run_product(const RandomCase& given, model::InstructionSet set) {
  model::Model product(given.settings, set);
  Results results{std::get<market::StreamStart>(given.events.front()).symbols};
  try {
    for (const auto& event : given.events) {
      for (const model::Step& step : product.apply(event))
        results.steps.push_back(entry_of(step, product, results.symbols.size()));
    }
  } catch (const InputError&) {
    // It refuses a stream that it never trades, and the reference must then have no step either.
    if (results.steps.empty()) return results;
    throw;
  }
  const auto wealth = product.expert_wealth();
  for (std::size_t i = 0; i < wealth.size(); ++i) {
    const model::Expert& expert = product.experts()[i];
    results.expert_wealth[{std::string{expert.rule}, expert.cluster, expert.n1, expert.n2}] = wealth[i];
  }
  return results;
}

void expect_same_step(const Entry& got, const Entry& want) {
  ASSERT_EQ(got.kind, want.kind);
  ASSERT_EQ(market::format_time(got.time, {}), market::format_time(want.time, {}));
  for (Stock stock = 0; stock < want.weights.size(); ++stock)
    ASSERT_NEAR(got.weights[stock], want.weights[stock], 1e-7) << "stock " << stock;
  ASSERT_NEAR(got.gross, want.gross, 1e-8);
  ASSERT_NEAR(got.look_ahead, want.look_ahead, 1e-8);
  ASSERT_NEAR(got.wealth, want.wealth, 1e-8 * want.wealth);
  ASSERT_NEAR(got.cash_index, want.cash_index, 1e-12);
  ASSERT_NEAR(got.cost.direct, want.cost.direct, 1e-10);
  ASSERT_NEAR(got.cost.spread, want.cost.spread, 1e-10);
  ASSERT_NEAR(got.cost.impact, want.cost.impact, want.cost_is_fitted ? 0.1 * want.cost.impact + 1e-8 : 1e-8);
}

void expect_same(const Results& got, const Results& want) {
  bool fitted = false;
  for (std::size_t i = 0; i < std::min(got.steps.size(), want.steps.size()); ++i) {
    ASSERT_NO_FATAL_FAILURE(expect_same_step(got.steps[i], want.steps[i]))
        << "step " << i << ", " << want.steps[i].kind << " at "
        << market::format_time(want.steps[i].time, {});
    fitted |= want.steps[i].cost_is_fitted;
    ASSERT_NEAR(got.steps[i].wealth_net, want.steps[i].wealth_net,
                (fitted ? 1e-3 : 1e-7) * want.steps[i].wealth_net);
  }
  ASSERT_EQ(got.steps.size(), want.steps.size());
  ASSERT_EQ(got.expert_wealth.size(), want.expert_wealth.size());
  for (const auto& [name, wealth] : want.expert_wealth)
    ASSERT_NEAR(got.expert_wealth.at(name), wealth, 1e-8 * wealth) << testing::PrintToString(name);
}

void expect_agreement(const Recipe& recipe, int seeds) {
  if (const char* times = std::getenv("INDABA_SEEDS")) seeds *= std::stoi(times);
  const auto sets = model::available_instruction_sets();
  int traded = 0;
  for (int seed = 1; seed <= seeds; ++seed) {
    SCOPED_TRACE("seed " + std::to_string(seed));
    const RandomCase given = random_case(recipe, seed);
    const Results want = run_model(options_of(given.settings), given.events);
    expect_same(run_product(given, sets[seed % sets.size()]), want);
    traded += std::ranges::any_of(want.steps, [](const Entry& step) { return step.gross != 0; }) ? 1 : 0;
  }
  EXPECT_GT(2 * traded, seeds) << "books that hold nothing agree too easily";
}

TEST(Agreement, OnDailyData) { expect_agreement({}, 30); }
TEST(Agreement, OnLongDailyRuns) { expect_agreement({.days = 2500}, 3); }
TEST(Agreement, OnBothBooks) { expect_agreement({.days = 7, .intraday = true}, 15); }

TEST(Agreement, UnderTheCostAwarePolicy) {
  expect_agreement({.cost_aware = true}, 15);
  expect_agreement({.days = 8, .intraday = true, .cost_aware = true}, 10);
}

TEST(Agreement, AsTheUniverseChanges) {
  expect_agreement({.churn = true}, 30);
  expect_agreement({.days = 30, .intraday = true, .churn = true}, 6);
}

TEST(Agreement, AsTheUniverseChangesUnderTheCostAwarePolicy) {
  expect_agreement({.days = 120, .cost_aware = true, .churn = true}, 20);
  expect_agreement({.days = 40, .intraday = true, .cost_aware = true, .churn = true}, 6);
}

TEST(Agreement, OnManyStocks) { expect_agreement({.days = 50, .wide = true}, 6); }

TEST(Agreement, OnOwnRulesAndSignals) {
  expect_agreement({.own_rules = true}, 20);
  expect_agreement({.days = 7, .intraday = true, .own_rules = true}, 10);
}

TEST(Agreement, OnEverythingAtOnce) {
  expect_agreement({.days = 120, .churn = true, .own_rules = true}, 10);
  expect_agreement({.days = 120, .cost_aware = true, .churn = true, .own_rules = true}, 10);
  expect_agreement({.days = 30, .intraday = true, .cost_aware = true, .churn = true, .own_rules = true}, 4);
}

}  // namespace
}  // namespace indaba::reference
