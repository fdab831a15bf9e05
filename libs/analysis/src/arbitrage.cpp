#include "analysis/arbitrage.hpp"

#include <array>
#include <utility>

#include <fmt/core.h>

#include "base/wording.hpp"
#include "stats/descriptive.hpp"

namespace indaba::analysis {
namespace {

std::string_view weakest_condition(const stats::MinTTest& test) {
  const auto& t = test.fit.t;
  if (t.mu <= test.critical_value) return "no clear profit shows";
  return t.min_t == t.theta_plus_one ? "the profit may be fading" : "the risk is not clearly falling";
}

}  // namespace

std::string_view name_of(Series series) {
  constexpr std::array kNames{"all_steps", "intraday_book", "daily_totals", "account"};
  return kNames.at(static_cast<std::size_t>(series));
}

std::vector<double> discounted_increments(std::span<const BookedStep> steps, Series series, Costs costs) {
  std::vector<double> increments;
  double profit = 0, discounted = 0;
  for (const auto& [step, account] : steps) {
    const bool ends_day = step.kind == model::StepKind::daily;
    if (series == Series::intraday_book && ends_day) continue;
    profit += costs == Costs::before ? step.gross : step.net;
    if (series == Series::daily_totals && !ends_day) continue;
    const double before = std::exchange(discounted, profit / step.cash_index);
    increments.push_back(discounted - before);
  }
  return increments;
}

ArbitrageTest test_arbitrage(std::span<const double> increments, stats::ProfitModel model,
                             const stats::MinTOptions& options, const stats::ForEach& for_each) {
  stats::MinTTester tester(options);
  return test_arbitrage(increments, {&model, 1}, tester, for_each).front();
}

std::vector<ArbitrageTest> test_arbitrage(std::span<const double> increments,
                                          std::span<const stats::ProfitModel> models,
                                          stats::MinTTester& tester, const stats::ForEach& for_each) {
  const auto traded = stats::from_first_trade(increments);
  std::vector<ArbitrageTest> tests;
  std::vector<stats::ProfitModel> testable;
  for (const auto& model : models) {
    auto& test =
        tests.emplace_back(ArbitrageTest{model, tester.options(), tester.test(traded, model, for_each)});
    if (traded.empty() && !increments.empty())
      test.result = stats::NotTestable{"the series is constant at 0"};
    if (test.result) testable.push_back(model);
  }
  auto curves = stats::loss_curves(traded, testable, for_each);
  auto curve = curves.begin();
  for (auto& test : tests) {
    if (test.result) test.loss = std::move(*curve++);
  }
  return tests;
}

bool look_like_levels(std::span<const double> values) {
  // Von Neumann's ratio is near 2 for independent values, at least 1 in any of the models' noise, and near 0
  // for a running total.
  constexpr double kLargestRatio = 0.4;
  double squared_changes = 0;
  for (std::size_t i = 1; i < values.size(); ++i) {
    squared_changes += (values[i] - values[i - 1]) * (values[i] - values[i - 1]);
  }
  return squared_changes < kLargestRatio * stats::Summary(values).squares();
}

bool is_convincing(const ArbitrageTest& test) {
  return test.result && test.result->rejects() &&
         (test.model.free_mean || test.result->worst_case_p_value <= test.options.level);
}

std::string describe(const ArbitrageTest& test) {
  if (!test.result) return "not testable: " + test.result.reason();
  const auto& result = *test.result;
  const auto figures = fmt::format("Min-t {:.2f} against {:.2f}, p {}", result.fit.t.min_t,
                                   result.critical_value, base::probability(result.p_value));
  if (!result.rejects()) {
    return fmt::format("no statistical arbitrage, as {} ({})", weakest_condition(result), figures);
  }
  if (is_convincing(test)) return fmt::format("a statistical arbitrage ({})", figures);
  return fmt::format("weak signs of a statistical arbitrage ({}, but {} at worst)", figures,
                     base::probability(result.worst_case_p_value));
}

}  // namespace indaba::analysis
