#include "stats/loss_curve.hpp"

#include <algorithm>
#include <map>

namespace indaba::stats {
namespace {

constexpr std::size_t kEveryPeriodUpTo = 400;
constexpr std::size_t kMostRefinements = 200;

using ProbabilityByPeriod = std::map<std::size_t, double>;

void fit_prefixes(ProbabilityByPeriod& curve, std::span<const double> increments, ProfitModel model,
                  const std::vector<std::size_t>& lengths, const ForEach& for_each) {
  std::vector<std::optional<double>> found(lengths.size());
  for_each(lengths.size(), [&](std::size_t index) {
    const auto parameters = estimate_profit(increments.first(lengths[index]), model);
    if (parameters) found[index] = loss_probability(*parameters, lengths[index]);
  });
  for (std::size_t index = 0; index < lengths.size(); ++index) {
    if (found[index]) curve[lengths[index]] = *found[index];
  }
}

/// The first point of the run of small probabilities that ends the curve, or the end.
ProbabilityByPeriod::const_iterator start_of_small(const ProbabilityByPeriod& curve) {
  const auto large = [](const auto& point) { return point.second >= kSmallLossProbability; };
  return std::find_if(curve.rbegin(), curve.rend(), large).base();
}

}  // namespace

LossCurve loss_curve(std::span<const double> increments, ProfitModel model, const ForEach& for_each) {
  // A fit at every period would take time in the square of the length.
  std::vector<std::size_t> lengths;
  for (auto n = kLeastFitPeriods; n < increments.size(); n += n < kEveryPeriodUpTo ? 1 : n / 50) {
    lengths.push_back(n);
  }
  lengths.push_back(increments.size());
  ProbabilityByPeriod curve;
  fit_prefixes(curve, increments, model, lengths, for_each);

  if (const auto small = start_of_small(curve); small != curve.begin() && small != curve.end()) {
    const std::size_t large = std::prev(small)->first;
    const std::size_t stride = 1 + (small->first - large) / kMostRefinements;
    lengths.clear();
    for (auto n = large + stride; n < small->first; n += stride) lengths.push_back(n);
    fit_prefixes(curve, increments, model, lengths, for_each);
  }

  LossCurve result;
  for (const auto& [period, probability] : curve) {
    result.periods.push_back(period);
    result.probabilities.push_back(probability);
  }
  if (const auto small = start_of_small(curve); small != curve.end()) result.stays_small_from = small->first;
  return result;
}

}  // namespace indaba::stats
