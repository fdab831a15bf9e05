#include "stats/loss_curve.hpp"

#include <algorithm>
#include <map>

namespace indaba::stats {
namespace {

constexpr std::size_t kEveryPeriodUpTo = 400;
constexpr std::size_t kMostRefinements = 200;

using ProbabilityByPeriod = std::map<std::size_t, double>;

void fit_prefixes(std::span<ProbabilityByPeriod> curves, std::span<const double> increments,
                  std::span<const ProfitModel> models, const std::vector<std::size_t>& lengths,
                  const ForEach& for_each) {
  std::vector<std::optional<double>> found(lengths.size() * models.size());
  for_each(lengths.size(), [&](std::size_t task) {
    // The longest first, so that the memory of each serves the next and the threads end together.
    const auto index = lengths.size() - 1 - task;
    auto place = index * models.size();
    for (const auto& parameters : estimate_profit(increments.first(lengths[index]), models)) {
      if (parameters) found[place] = loss_probability(*parameters, lengths[index]);
      ++place;
    }
  });
  for (std::size_t place = 0; place < found.size(); ++place) {
    if (found[place]) curves[place % models.size()][lengths[place / models.size()]] = *found[place];
  }
}

/// The first point of the run of small probabilities that ends the curve, or the end.
ProbabilityByPeriod::const_iterator start_of_small(const ProbabilityByPeriod& curve) {
  const auto large = [](const auto& point) { return point.second >= kSmallLossProbability; };
  return std::find_if(curve.rbegin(), curve.rend(), large).base();
}

/// Adds points where the curve last becomes small.
LossCurve refined(ProbabilityByPeriod curve, std::span<const double> increments, ProfitModel model,
                  const ForEach& for_each) {
  if (const auto small = start_of_small(curve); small != curve.begin() && small != curve.end()) {
    const std::size_t large = std::prev(small)->first;
    const std::size_t stride = 1 + (small->first - large) / kMostRefinements;
    std::vector<std::size_t> lengths;
    for (auto n = large + stride; n < small->first; n += stride) lengths.push_back(n);
    fit_prefixes({&curve, 1}, increments, {&model, 1}, lengths, for_each);
  }
  LossCurve result;
  for (const auto& [period, probability] : curve) {
    result.periods.push_back(period);
    result.probabilities.push_back(probability);
  }
  if (const auto small = start_of_small(curve); small != curve.end()) result.stays_small_from = small->first;
  return result;
}

}  // namespace

std::vector<LossCurve> loss_curves(std::span<const double> increments, std::span<const ProfitModel> models,
                                   const ForEach& for_each) {
  if (models.empty()) return {};
  // A fit at every period would take time in the square of the length.
  std::vector<std::size_t> lengths;
  for (auto n = kLeastFitPeriods; n < increments.size(); n += n < kEveryPeriodUpTo ? 1 : n / 50) {
    lengths.push_back(n);
  }
  lengths.push_back(increments.size());
  std::vector<ProbabilityByPeriod> coarse(models.size());
  fit_prefixes(coarse, increments, models, lengths, for_each);
  std::vector<LossCurve> curves;
  curves.reserve(models.size());
  for (std::size_t model = 0; model < models.size(); ++model) {
    curves.push_back(refined(std::move(coarse[model]), increments, models[model], for_each));
  }
  return curves;
}

}  // namespace indaba::stats
