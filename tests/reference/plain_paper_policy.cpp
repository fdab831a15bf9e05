#include "reference/plain_paper_policy.hpp"

namespace indaba::reference {
namespace {

/// A trial of GARCH's parameters: `alpha` is `share` of `persistence`, and `beta` the rest.
struct GarchTrial {
  double persistence = 0;
  double share = 0;
  double loss = 0;
  double next = 0;  ///< The variance after the last return.
};

GarchTrial try_garch(const Vector& x, double persistence, double share) {
  GarchTrial trial{std::clamp(persistence, 0.0, 0.999), std::clamp(share, 0.0, 1.0)};
  const double alpha = trial.persistence * trial.share;
  const double beta = trial.persistence - alpha;
  const double v = dot(x, x) / static_cast<double>(x.size());
  double h = v;
  for (const double value : x) {
    trial.loss += std::log(h) + value * value / h;
    h = v * (1 - alpha - beta) + alpha * value * value + beta * h;
  }
  trial.next = h;
  return trial;
}

/// Walks downhill in ever shorter strides.
GarchTrial refined(const Vector& x, GarchTrial best) {
  for (double stride = 0.04; stride > 1e-5;) {
    const GarchTrial from = best;
    for (const auto& [along, across] : {std::pair{1, 0}, {-1, 0}, {0, 1}, {0, -1}}) {
      const GarchTrial trial = try_garch(x, from.persistence + along * stride, from.share + across * stride);
      if (trial.loss < best.loss - 1e-10) best = trial;
    }
    if (best.loss == from.loss) stride /= 2;
  }
  return best;
}

}  // namespace

Weights paper_mixture(const Run& run, const std::vector<Weights>& controls, const Vector& wealth,
                      std::size_t stocks) {
  std::vector<std::size_t> active;
  Vector q;
  for (std::size_t expert = 0; expert < wealth.size(); ++expert) {
    if (!run.is_active(expert)) continue;
    active.push_back(expert);
    q.push_back(wealth[expert]);
  }
  const double average = mean(q);
  for (double& value : q) value -= average;
  q = unit(q, 1e-12 * static_cast<double>(active.size()));
  Weights b(stocks + 1);
  for (std::size_t i = 0; i < active.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) b[j] += q[i] * controls[active[i]][j];
  }
  return unit(b, 1e-9);
}

Charge paper_cost(bool daily, const Weights& b, const Weights& previous, const Vector& sigma) {
  const double direct = daily ? 4e-4 : 70e-4 / 85;
  const double spread = daily ? 1e-4 : 20e-4 / 85;
  const double participation = daily ? 1e-4 : 70e-4 / 85;
  Charge cost;
  for (Stock stock = 0; stock + 1 < b.size(); ++stock) {
    if (std::abs(b[stock]) <= 1e-9) continue;
    cost.direct = direct;
    if (std::abs(previous[stock]) > 1e-9 && b[stock] * previous[stock] < 0) cost.spread += spread;
    cost.impact += sigma[stock] * std::sqrt(participation * std::abs(b[stock]));
  }
  return cost;
}

Vector last_log_returns(const Chart& chart, int n) {
  Vector x = last_returns(chart, n);
  for (double& value : x) value = std::log1p(value);
  return x;
}

GarchForecast::GarchForecast(const Vector& x) : v_(dot(x, x) / static_cast<double>(x.size())) {
  if (v_ == 0) return;
  // The likelihood has local minima, so the best share at each of several persistences is refined.
  GarchTrial best = try_garch(x, 0, 0);
  for (const double persistence : {0.1, 0.4, 0.7, 0.9, 0.98}) {
    GarchTrial start = try_garch(x, persistence, 1);
    for (const double share : {0.01, 0.03, 0.06, 0.1, 0.2, 0.4, 0.7}) {
      const GarchTrial trial = try_garch(x, persistence, share);
      if (trial.loss < start.loss) start = trial;
    }
    const GarchTrial found = refined(x, start);
    if (found.loss < best.loss) best = found;
  }
  persistence_ = best.persistence;
  next_ = best.next;
}

}  // namespace indaba::reference
