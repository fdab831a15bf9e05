#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "analysis/books.hpp"
#include "stats/loss_curve.hpp"
#include "stats/min_t.hpp"

namespace indaba::analysis {

enum class Costs { before, after };

/// The first three are the model's, and a run on daily data has only the first of them. A cost-aware run also
/// has its account's daily returns over cash, after costs.
enum class Series { all_steps, intraday_book, daily_totals, account };
std::string_view name_of(Series series);

/// The increments of the model's cumulative profit over the cash index.
std::vector<double> discounted_increments(std::span<const BookedStep> steps, Series series, Costs costs);

struct ArbitrageTest {
  stats::ProfitModel model;
  stats::MinTOptions options;
  stats::Testable<stats::MinTTest> result;
  stats::LossCurve loss;  ///< Empty if there is no result.
};

/// Drops the zeros from before the first trade, and tests the rest.
ArbitrageTest test_arbitrage(std::span<const double> increments, stats::ProfitModel model,
                             const stats::MinTOptions& options, const stats::ForEach& for_each);
/// The same under each model, for less work than one by one.
std::vector<ArbitrageTest> test_arbitrage(std::span<const double> increments,
                                          std::span<const stats::ProfitModel> models,
                                          stats::MinTTester& tester, const stats::ForEach& for_each);

/// The outcome in a sentence, without its full stop.
std::string describe(const ArbitrageTest& test);
/// Whether the null is rejected at its worst point too, and not only where the paper simulates it.
bool is_convincing(const ArbitrageTest& test);

/// Whether each value is so near the one before that they seem to be wealth or cumulative profit.
bool look_like_levels(std::span<const double> values);

/// `periods` of the values after the first `skip`, or all that are left if it is 0 or there are fewer.
template <class Value>
std::span<const Value> stretch_of(const std::vector<Value>& values, std::size_t skip, std::size_t periods) {
  const auto rest = std::span(values).subspan(std::min(skip, values.size()));
  return periods == 0 ? rest : rest.first(std::min(periods, rest.size()));
}

}  // namespace indaba::analysis
