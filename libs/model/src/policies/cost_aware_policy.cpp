// The cost-aware policy of docs/policy.md, part by part and with its letters. What no setting bears on is in
// stock_views.cpp.

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "base/assert.hpp"
#include "policies/policy.hpp"
#include "policies/ridge_regression.hpp"
#include "policies/stock_views.hpp"

namespace indaba::model {
namespace {

/// A stock's z at its last two steps, by rule.
struct Traces {
  std::vector<Block> last;
  std::vector<Block> before_last;

  void archive(base::Archive& state) { state(last, before_last); }
};

class CostAwarePolicy final : public Policy {
 public:
  /// It keeps views of its own, unless it is given another's.
  CostAwarePolicy(Book book, const PolicySettings& settings, std::size_t rules, const Kernels& kernels,
                  const StockViews* shared_views = nullptr)
      : book_(book),
        settings_(settings),
        kernels_(&kernels),
        own_views_(shared_views == nullptr ? std::make_unique<StockViews>(rules, kernels) : nullptr),
        views_(shared_views == nullptr ? *own_views_ : *shared_views),
        regression_(rules, settings.prior) {
    INDABA_ASSERT(settings.cost_bp);
  }

  std::unique_ptr<Policy> follower(const PolicySettings& settings) const override {
    return std::make_unique<CostAwarePolicy>(book_, settings, regression_.terms, *kernels_, &views_);
  }

  void observe(const MemberBars& bars) override {
    if (own_views_) own_views_->observe(bars);
    if (book_ == Book::daily || bars.first) regression_.fade(std::pow(0.5, 1 / settings_.memory_days));
    learn();
  }

  void change_members(const MemberMove& move, std::span<const double> weights) override {
    if (own_views_) own_views_->change_members(move);
    for (std::size_t place = 0; place < move.before.size(); ++place)
      closed_for_leavers_ += move.leaves(place) ? std::abs(weights[place]) : 0;
    const std::vector<Block> zeros(regression_.blocks);
    traces_ = move.applied_to(traces_, {zeros, zeros});
    forecasts_ = move.applied_to(forecasts_);
    weights_before_.resize(stocks());
    observations_.reserve(stocks());
    trace_steps_.reserve(stocks());
  }

  Cost decide(Experts& experts, std::span<double> weights) override {
    std::ranges::copy(weights.first(stocks()), weights_before_.begin());
    is_closed_ = false;
    if (own_views_) own_views_->form(experts);
    extend_traces();
    forecast();
    trade(weights);
    return cost_of_trading(weights);
  }

  Cost close_out(std::span<const double> weights) const override {
    double closed = 0;
    for (const double weight : weights.first(stocks())) closed += std::abs(weight);
    return {.direct = unit_cost() * closed};
  }

  void end_day() override { is_closed_ = book_ == Book::intraday; }

  void adjust(std::size_t member, double price_factor) override {
    if (own_views_) own_views_->adjust(member, price_factor);
  }

  void retune(const PolicySettings& settings) override { settings_ = settings; }

  std::optional<Outlook> outlook() const override {
    return Outlook{regression_.theta(),    forecasts_, unit_cost(), hurdle(),
                   views_.steps_to_wait(), is_closed_};
  }

  void archive(base::Archive& state) override {
    if (own_views_) state(*own_views_);
    state(regression_, traces_, forecasts_, closed_for_leavers_, is_closed_);
  }

 private:
  std::size_t stocks() const { return traces_.size(); }
  double unit_cost() const { return *settings_.cost_bp * 1e-4; }
  /// Whatever the intraday book opens, it must also close that day.
  double hurdle() const { return book_ == Book::intraday ? 2 * unit_cost() : unit_cost(); }

  /// b. A += x xᵀ and B += z u, with the x and z of two steps ago.
  void learn() {
    observations_.clear();
    for (const auto& [i, u] : views_.surprises())
      observations_.push_back({views_[i].before_last.x.data(), traces_[i].before_last.data(), u});
    kernels_->learn(regression_, observations_);
  }

  /// c. z ← (1 − 1/H) z + x.
  void extend_traces() {
    const double fade = 1 - 1 / settings_.horizon;
    trace_steps_.clear();
    for (std::size_t i = 0; i < stocks(); ++i) {
      auto& [now, before] = traces_[i];
      std::swap(now, before);
      if (!views_[i].last.ready) continue;
      trace_steps_.push_back(
          {now.data(), views_[i].before_last.ready ? fade : 0, before.data(), views_[i].last.x.data()});
    }
    kernels_->extend_traces(trace_steps_, regression_.blocks);
  }

  /// d. μ = σ xᵀθ.
  void forecast() {
    kernels_->solve(regression_);
    const auto theta = regression_.theta();
    for (std::size_t i = 0; i < stocks(); ++i) {
      const auto& now = views_[i].last;
      forecasts_[i] =
          now.ready ? now.sigma * std::inner_product(theta.begin(), theta.end(), values_in(now.x.data()), 0.0)
                    : 0;
    }
  }

  /// e. A weight moves only to the nearer edge of its band.
  void trade(std::span<double> b) const {
    const double c = hurdle();
    double cash = 0;
    double leverage = 0;
    for (std::size_t i = 0; i < stocks(); ++i) {
      const auto& now = views_[i].last;
      const double k = settings_.risk_aversion * settings_.horizon * now.sigma * now.sigma;
      b[i] = now.ready ? std::clamp(b[i], (forecasts_[i] - c) / k, (forecasts_[i] + c) / k) : 0;
      cash -= b[i];
      leverage += std::abs(b[i]);
    }
    b.back() = cash;
    leverage += std::abs(cash);
    if (leverage <= 1) return;
    for (double& weight : b) weight /= leverage;
  }

  /// f.
  Cost cost_of_trading(std::span<const double> b) {
    double traded = std::exchange(closed_for_leavers_, 0);
    for (std::size_t i = 0; i < stocks(); ++i) traded += std::abs(b[i] - weights_before_[i]);
    return {.direct = unit_cost() * traded};
  }

  Book book_;
  PolicySettings settings_;
  const Kernels* kernels_;
  std::unique_ptr<StockViews> own_views_;
  const StockViews& views_;
  RidgeRegression regression_;
  std::vector<Traces> traces_;
  std::vector<double> forecasts_;
  double closed_for_leavers_ = 0;  // Since the last decision.
  bool is_closed_ = false;

  // The step in hand.
  std::vector<Observation> observations_;
  std::vector<TraceStep> trace_steps_;
  std::vector<double> weights_before_;
};

}  // namespace

std::unique_ptr<Policy> make_cost_aware_policy(Book book, const PolicySettings& settings, std::size_t rules,
                                               const Kernels& kernels) {
  return std::make_unique<CostAwarePolicy>(book, settings, rules, kernels);
}

}  // namespace indaba::model
