#include "stats/bcrp.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <optional>

#include "base/random.hpp"

namespace indaba::stats {
namespace {

constexpr int kMostTransfers = 100'000;
constexpr double kLogWealthGap = 1e-7;

std::optional<NotTestable> fault_in_relatives(const Matrix& relatives) {
  if (relatives.values().empty()) return NotTestable{"there are no returns"};
  if (std::ranges::all_of(relatives.values(), [](double x) { return x >= 0 && std::isfinite(x); })) return {};
  return NotTestable{"a price relative is negative, or not a finite number"};
}

std::optional<std::size_t> first_survivor(const Matrix& relatives) {
  for (std::size_t asset = 0; asset < relatives.columns(); ++asset) {
    if (std::ranges::min(relatives.column(asset)) > 0) return asset;
  }
  return std::nullopt;
}

std::vector<double> growth_of(const Matrix& relatives, std::span<const double> weights) {
  std::vector<double> growth(relatives.rows());
  for (std::size_t t = 0; t < growth.size(); ++t) {
    growth[t] = std::inner_product(weights.begin(), weights.end(), relatives.row(t).begin(), 0.0);
  }
  return growth;
}

/// The best weight to move between two assets, up to `most`. Log wealth is concave along the way, so
/// bisection on its slope finds it.
double best_transfer(const Matrix& relatives, const std::vector<double>& growth, std::size_t from,
                     std::size_t to, double most) {
  const auto rises_at = [&](double moved) {
    double slope = 0;
    for (std::size_t t = 0; t < growth.size(); ++t) {
      const double gain = relatives(t, to) - relatives(t, from);
      const double after = growth[t] + moved * gain;
      if (after <= 0) return false;
      slope += gain / after;
    }
    return slope >= 0;
  };
  if (rises_at(most)) return most;
  double low = 0, high = most;
  while (high - low > 1e-3 * high && high > 1e-18) {
    const double middle = (low + high) / 2;
    (rises_at(middle) ? low : high) = middle;
  }
  return low;
}

}  // namespace

// Pairwise Frank-Wolfe: move weight from the held asset that adds least to the asset that adds most.
Testable<Rebalanced> best_rebalanced(const Matrix& relatives, const OnProgress& on_progress) {
  if (const auto fault = fault_in_relatives(relatives)) return *fault;
  const std::size_t assets = relatives.columns();
  const auto start = first_survivor(relatives);
  if (!start) return NotTestable{"every asset is wiped out"};
  std::vector<double> weights(assets);
  weights[*start] = 1;
  for (int transfer = 0; transfer < kMostTransfers; ++transfer) {
    if (on_progress) on_progress(static_cast<double>(transfer) / kMostTransfers);
    const auto growth = growth_of(relatives, weights);
    // The gradient less its mean under the weights. By concavity its largest part bounds what can be gained.
    std::vector<double> gains(assets);
    for (std::size_t t = 0; t < growth.size(); ++t) {
      for (std::size_t asset = 0; asset < assets; ++asset)
        gains[asset] += relatives(t, asset) / growth[t] - 1;
    }
    const std::size_t to = std::ranges::max_element(gains) - gains.begin();
    if (gains[to] < kLogWealthGap) return Rebalanced{weights, rebalanced_wealth(relatives, weights).back()};
    std::size_t from = to;
    for (std::size_t asset = 0; asset < assets; ++asset) {
      if (weights[asset] > 0 && gains[asset] < gains[from]) from = asset;
    }
    const double moved = best_transfer(relatives, growth, from, to, weights[from]);
    weights[from] -= moved;
    weights[to] += moved;
  }
  return NotTestable{"the search for the best portfolio does not converge"};
}

Testable<Rebalanced> best_rebalanced_of_draws(const Matrix& relatives, int draws, std::uint64_t seed,
                                              const OnProgress& on_progress) {
  if (const auto fault = fault_in_relatives(relatives)) return *fault;
  base::Random random(seed);
  Rebalanced best;
  std::vector<double> weights(relatives.columns());
  for (int draw = 0; draw < draws; ++draw) {
    if (on_progress) on_progress(static_cast<double>(draw) / draws);
    // Exponential draws over their sum are uniform on the simplex.
    for (double& weight : weights) weight = -std::log(random.uniform());
    const double sum = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (double& weight : weights) weight /= sum;
    const double wealth = rebalanced_wealth(relatives, weights).back();
    if (draw == 0 || wealth > best.wealth) best = {weights, wealth};
  }
  return best;
}

std::vector<double> rebalanced_wealth(const Matrix& relatives, std::span<const double> weights) {
  auto wealth = growth_of(relatives, weights);
  std::partial_sum(wealth.begin(), wealth.end(), wealth.begin(), std::multiplies{});
  return wealth;
}

std::vector<double> buy_and_hold_wealth(const Matrix& relatives, std::span<const double> weights) {
  std::vector<double> held(weights.begin(), weights.end());
  std::vector<double> wealth(relatives.rows());
  for (std::size_t t = 0; t < wealth.size(); ++t) {
    std::ranges::transform(held, relatives.row(t), held.begin(), std::multiplies{});
    wealth[t] = std::accumulate(held.begin(), held.end(), 0.0);
  }
  return wealth;
}

}  // namespace indaba::stats
