#pragma once

#include <cstdint>
#include <map>
#include <span>

#include "stats/descriptive.hpp"
#include "stats/for_each.hpp"
#include "stats/profit_model.hpp"

namespace indaba::stats {

struct MinTOptions {
  double level = 0.05;
  int simulations = 5000;
  std::uint64_t seed = 1;
};

struct MinTTest {
  std::size_t periods = 0;
  ProfitFit fit;
  ProfitParameters null_point;  ///< Where the null was simulated.
  double critical_value = 0;
  double p_value = 1;
  /// With a constant mean the null is simulated at mu = lambda = 0, where a false rejection needs luck twice.
  /// Where only one of the two is 0 it needs luck once. This p-value holds there too.
  double worst_case_p_value = 1;
  std::size_t simulations = 0;  ///< Those whose fit converged.
  Histogram simulated;

  bool rejects() const { return fit.t.min_t > critical_value; }
};

inline constexpr std::size_t kLeastTestPeriods = 20;

/// Throws InputError if the options make no test, or one that would take hours.
void check_min_t_request(std::size_t periods, const MinTOptions& options);

/// Tests the null hypothesis that increments are no statistical arbitrage. With normal shocks the null
/// depends only on the model and the length, so it is simulated once for all the series that share it.
class MinTTester {
 public:
  explicit MinTTester(const MinTOptions& options) : options_(options) {}

  const MinTOptions& options() const { return options_; }
  /// The result does not depend on what was tested before. Throws as check_min_t_request.
  Testable<MinTTest> test(std::span<const double> increments, ProfitModel model,
                          const ForEach& for_each = in_turn);

 private:
  /// Sorted values of Min-t, for each point of the null's boundary.
  using Simulated = std::vector<std::vector<double>>;

  const Simulated& simulated_with_normal_shocks(ProfitModel model, std::size_t periods,
                                                const ForEach& for_each);

  MinTOptions options_;
  std::map<std::pair<std::string_view, std::size_t>, Simulated> by_model_and_length_;
};

inline Testable<MinTTest> test_min_t(std::span<const double> increments, ProfitModel model,
                                     const MinTOptions& options, const ForEach& for_each = in_turn) {
  return MinTTester(options).test(increments, model, for_each);
}

}  // namespace indaba::stats
