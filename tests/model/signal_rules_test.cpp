#include <gtest/gtest.h>

#include "kernels.hpp"
#include "support/files.hpp"

namespace indaba::model {
namespace {

/// One rule's raw calls on one stock: 1 buy, -1 sell, 0 hold.
std::vector<int> calls_on(const std::vector<market::Bar>& bars, Rule rule, int n1, int n2) {
  const formula::RuleSet no_own_rules({}, {}, {}, {});
  const Population population({.experts = {.rules = {rule}, .short_lookbacks = {n1}, .long_lookbacks = {n2}}},
                              no_own_rules, {.stocks = {0}, .clusters = {{0}}});
  RunState run(population);
  Workspace work(population);
  std::vector<int> calls;
  for (const auto& bar : bars) {
    const BarLanes lanes{{{bar.high}}, {{bar.low}}, {{bar.close}}, {}};
    ++run.bar;
    kernels_for(available_instruction_sets().front())
        .update_experts(population, run, {&lanes, 1}, Purpose::decide, work);
    calls.push_back((*bits_in(work.buys.data()) & 1) - (*bits_in(work.sells.data()) & 1));
  }
  return calls;
}

std::vector<market::Bar> closing_at(const std::vector<double>& closes) {
  std::vector<market::Bar> bars;
  bars.reserve(closes.size());
  for (const double close : closes) bars.push_back(market::Bar::flat(close));
  return bars;
}

TEST(SignalRules, MatchAnIndependentImplementationOnARealStock) {
  const auto file = test::outside_file("conformance/signals_n10_n24.csv");
  if (!file) GTEST_SKIP() << "the real market data is absent";
  const auto rows = test::read_csv(*file);
  std::vector<market::Bar> bars;
  bars.reserve(rows.size());
  for (const auto& row : rows) {
    bars.push_back({0, std::stod(row.at("high")), std::stod(row.at("low")), std::stod(row.at("close"))});
  }
  for (const auto& entry : kRules) {
    if (entry.kind == RuleKind::portfolio) continue;
    const auto calls = calls_on(bars, entry.rule, 10, 24);
    for (std::size_t i = 0; i < rows.size(); ++i) {
      ASSERT_EQ(calls[i], std::stoi(rows[i].at(std::string{entry.name})))
          << entry.name << " on " << rows[i].at("date");
    }
  }
}

TEST(SignalRules, LinesThatMeetCountAsCrossedWhateverTheRounding) {
  // SMA(2) against SMA(3): 0.15 < 0.2 at the third bar, both 0.2 at the fourth, and no second cross after.
  EXPECT_EQ(calls_on(closing_at({0.3, 0.2, 0.1, 0.3, 0.5}), Rule::sma_cross, 2, 3),
            (std::vector{0, 0, 0, 1, 0}));
}

TEST(SignalRules, RateOfChangeCallsEachPassageThroughZero) {
  // M(1) is 1, -1, 0, 2.
  EXPECT_EQ(calls_on(closing_at({10, 11, 10, 10, 12}), Rule::proc, 1, 2), (std::vector{0, 0, -1, 0, 1}));
}

}  // namespace
}  // namespace indaba::model
